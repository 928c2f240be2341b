@stubbed
Feature: A to-do list

  The app is in fixtures/todos. Each task is a list item, so its text names it as a place.

  Background:
    Given the site "https://todo.test" is served from "todos"
    And "GET /api/tasks" returns JSON:
      """
      [
        { "title": "Buy milk", "done": false },
        { "title": "Call Ada", "done": false }
      ]
      """
    And "PUT /api/tasks" returns status 204
    When I visit "/"

  Scenario: Adding a task
    Then "What needs doing?" should be focused
    When I fill in "What needs doing?" with "Water the plants"
    And I press "Enter"
    Then I should see "Water the plants" in "Tasks"
    And "remaining" should have the text "3 left"
    And "What needs doing?" should have the value ""

  Scenario: Finishing a task
    Then "Clear finished" should be disabled
    When I check "Done" in "Buy milk"
    Then "Done" should not be checked in "Call Ada"
    And "Buy milk" should have:
      | style text-decoration-line | line-through |
    When I click "Open"
    Then I should be on "/#/open"
    And "Buy milk" should not be visible
    And "Clear finished" should be enabled

  Scenario: Renaming a task
    When I double-click "Call Ada"
    And I fill in "Title" with "Call Grace"
    And I press "Enter"
    Then "Call Grace" should be visible
    And "PUT /api/tasks" should have been requested with:
      | json [1].title | Call Grace |

  Scenario: A task's button shows under the pointer
    Then I should see 0 of "Delete"
    When I hover over "Buy milk"
    And I click "Delete" in "Buy milk"
    Then I should see 1 of "Done"
    And I should not see "Buy milk"

  Scenario: Putting tasks in order
    When I drag "Call Ada" to "Buy milk"
    Then "PUT /api/tasks" should have been requested with:
      | json [0].title | Call Ada |
    And the console should have no errors
