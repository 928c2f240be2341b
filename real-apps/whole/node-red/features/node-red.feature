@stubbed
Feature: Node-RED on its own server

  Background:
    Given I visit "/"
    And I should see "Gear"

  Scenario: Level wires are visible
    Then I should see 2 of "css=.red-ui-flow-link"

  Scenario: A level wire is not absent
    Must fail with: the page shows 1
    Then the 2nd "css=.red-ui-flow-link" should not be visible

  Scenario: A node is opened by its label, which lets the pointer through
    Given "POST /flows" returns JSON:
      """
      {"rev": "next"}
      """
    When I double-click "Stone"
    And I fill in the field "Name" with "Millstone"
    And I click the button "Done"
    And I click "Deploy"
    Then "POST /flows" should have been requested with:
      | body contains | "name":"Millstone" |

  Scenario: A deploy with nothing to deploy
    Must fail with: looks disabled
    Then "Deploy" should be enabled

  Scenario: A node's settings are lists and fields
    When I double-click "Wind"
    And I select "interval" from "Repeat"
    And I fill in "every" with "15"
    Then "Repeat" should have the value "interval"
    And "every" should have the value "15"

  Scenario: A node far down the palette is dragged onto the flow
    When I drag "delay" to "red-ui-workspace-chart"
    Then I should see 4 of "css=.red-ui-flow-node-group"
    And I should see /delay \d+s/

  Scenario: The palette is filtered
    When I fill in "filter nodes" with "mqtt"
    Then I should see "mqtt in"
    And I should not see "http request"

  Scenario: The code of a function is replaced
    Must fail with: return null
    When I double-click "Gear"
    And I fill in "Editor content" with "return null;"
    Then I should not see "return null;"
