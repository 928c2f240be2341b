@stubbed
Feature: Material UI

  Background:
    Given the site "https://app.test" is served from "mui"
    And "/api/profile" returns status 204
    And I visit "/"

  Scenario: Text fields, a select and a switch
    When I fill in "Name" with "Ada"
    And I fill in "Age" with "36"
    And I select "Spain" from "Country"
    And I uncheck "Newsletter"
    And I click "Save"
    Then I should see "Profile saved"
    And "POST /api/profile" should have been requested with:
      | json name       | Ada   |
      | json age        | 36    |
      | json country    | Spain |
      | json newsletter | false |

  Scenario: A country that is only part of an option
    Must fail with: Guinea
    When I select "Guinea" from "Country"

  Scenario: Letters in a number field
    Must fail with: old
    When I fill in "Age" with "old"

  Scenario: A multiple select
    When I select "Design" from "Tags"
    And I select "Support" from "Tags"
    And I press "Escape"
    Then I should see "Design, Support"

  Scenario: An autocomplete after typing, and a slider
    When I fill in "Film" with "Ali"
    And I select "Aliens" from "Film"
    And I fill in "Volume" with "70"
    And I click "Save"
    Then "POST /api/profile" should have been requested with:
      | json film   | Aliens |
      | json volume | 70     |

  Scenario: An autocomplete without typing
    When I select "Alien" from "Film"
    Then "Film" should have the value "Alien"

  Scenario: A field behind an open dialog
    Must fail with: Age
    When I click "Delete"
    And I fill in "Age" with "36"

  Scenario: A slider past its end
    Must fail with: 150
    When I fill in "Volume" with "150"

  Scenario: A dialog's button has the name of the one that opened it
    When I click "Delete"
    And I click "Delete"
    Then I should see "Profile deleted"
    And I should not see "Delete this profile?"

  Scenario: A dialog's field has the name of one behind it
    When I click "Duplicate"
    And I fill in "Name" with "Second"
    And I click "Save"
    Then "PUT /api/profile" should have been requested with:
      | json name | Second |

  Scenario: An open dialog, with a curly apostrophe in the step
    Must fail with: won't
    When I click "Delete"
    Then I should not see "You won’t get it back"

  Scenario: An error snackbar
    Must fail with: Something went wrong
    Given "/api/profile" returns status 500
    When I click "Save"
    Then I should not see "Something went wrong"

  Scenario: Values and states
    Then "Publish" should be disabled
    And "Newsletter" should be checked
    When I select "France" from "Country"
    And I check "Terms"
    Then "Country" should have the value "France"
    And "Volume" should have the value "30"
    And "Publish" should be enabled
    And "Terms" should be focused

  Scenario: A select's value is not part of it
    Must fail with: Papua New Guinea
    When I select "Papua New Guinea" from "Country"
    Then "Country" should have the value "Guinea"

  Scenario: A disabled button
    Must fail with: Publish
    Then "Publish" should be enabled

  Scenario: A tooltip, and an upload button
    When I hover over "Delete"
    Then I should see "This can't be undone"
    When I hover over "Upload photo"
    And I attach fixture "../fixtures/photo.svg" to "Upload photo"
    Then I should see "Chosen: photo.svg"
    And I should not see "This can't be undone"

  Scenario: A selector without its prefix
    Must fail with: css=
    When I click ".MuiButton-contained"
