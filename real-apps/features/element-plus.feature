@stubbed
Feature: Element Plus

  Background:
    Given the site "https://app.test" is served from "element-plus"
    And "/api/delivery" returns status 204
    And I visit "/"

  Scenario: A select and a filterable select
    When I select "South" from "Zone"
    And I select "Lisbon" from "City"
    And I click "Save"
    Then "POST /api/delivery" should have been requested with:
      | json zone | South  |
      | json city | Lisbon |

  Scenario: A city that is only part of an option
    Must fail with: York
    When I select "York" from "City"

  Scenario: A switch and a checkbox
    When I uncheck "Express"
    And I check "Gift wrap"
    And I click "Save"
    Then "POST /api/delivery" should have been requested with:
      | json express | false |
      | json gift    | true  |

  Scenario: A switch that is on
    Must fail with: Express
    Then "Express" should not be checked

  Scenario: A dialog's button has the name of the one that opened it
    When I click "Delete"
    And I click "Delete"
    Then I should see "Delivery deleted"
    And I should not see "Delete this delivery?"

  Scenario: An error message that hides itself
    Must fail with: Something went wrong
    Given "/api/delivery" returns status 500
    When I click "Save"
    Then I should not see "Something went wrong"

  Scenario: A table whose header is a table of its own
    When I click "Weight"
    Then the table "Parcels" should have the rows:
      | Code | Weight |
      | B2   | 4      |
      | A1   | 9      |

  Scenario: A select's placeholder is not its value
    Must fail with: Pick a zone
    Then "Zone" should have the value "Pick a zone"
