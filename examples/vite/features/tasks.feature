@stubbed
Feature: A React app on Vite's dev server

  Scenario: The page's request is stubbed
    Given "GET /api/tasks" returns fixture "tasks.json"
    When I visit "/"
    Then I should see "Water the fern"

  Scenario: The list is on its way
    Given "GET /api/tasks" returns fixture "tasks.json"
    And "GET /api/tasks" is held
    When I visit "/"
    Then I should see "Loading"
    When "GET /api/tasks" is released
    Then I should not see "Loading"

  Scenario: The dev server relays the request to a backend that is stubbed
    Given "GET https://backend.test/api/tasks" returns fixture "tasks.json"
    When I visit "/"
    Then I should see "Call the plumber"

  Scenario: The backend is down
    Given "GET https://backend.test/api/tasks" returns status 503
    When I visit "/"
    Then I should see "The tasks cannot be loaded"
