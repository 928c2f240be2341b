@stubbed
Feature: Radix Primitives

  Background:
    Given the site "https://app.test" is served from "radix"
    And "/api/project" returns status 204
    And I visit "/"

  Scenario: A select and a switch
    When I select "Oceania" from "Region"
    And I check "Public"
    And I click "Save"
    Then "POST /api/project" should have been requested with:
      | json region | oceania |
      | json public | true    |

  Scenario: A region that is only part of an option
    Must fail with: America
    When I select "America" from "Region"

  Scenario: A slider with no input
    When I fill in "Quota" with "55"
    And I click "Save"
    Then "POST /api/project" should have been requested with:
      | json quota | 55 |

  Scenario: A dialog's button has the name of the one that opened it
    When I click "Delete"
    And I click "Delete"
    Then I should see "Project deleted"
    And I should not see "Delete this project?"

  Scenario: A context menu and a dropdown menu
    When I right-click "notes.txt"
    And I click "Pin"
    Then I should see "File pinned"
    When I click "More"
    Then "Transfer" should be disabled
    When I click "Archive"
    Then I should see "Project archived"

  Scenario: A disabled menu item
    Must fail with: disabled
    When I click "More"
    And I click "Transfer"

  Scenario: An error toast
    Must fail with: Something went wrong
    Given "/api/project" returns status 500
    When I click "Save"
    Then I should not see "Something went wrong"
