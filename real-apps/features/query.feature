@stubbed
Feature: TanStack Query with React Router

  Background:
    Given the site "https://app.test" is served from "query"
    And "/api/users" returns JSON:
      """
      [{ "id": 1, "name": "Ada" }, { "id": 2, "name": "Zoë" }]
      """
    And "/api/users/1" returns fixture "../fixtures/user.json"
    And I visit "/"

  Scenario: A loading state
    Given "/api/users" is held
    When I click "Users"
    Then I should see "Loading"
    When "/api/users" is released
    Then I should not see "Loading"
    And I should see "Ada" in "css=ul"

  Scenario: A hold with a named parameter is named as the cause
    Must fail with: \{id\}
    Given "/api/users/{id}" is held
    When I click "Users"
    And I click "Ada"
    And the page has settled
    Then I should see "Loading"

  Scenario: Retries are followed to their end
    Given "/api/users" returns status 500
    When I click "Users"
    Then I should see "Could not load users"
    And "/api/users" should have been requested 4 times

  Scenario: The error after the retries
    Must fail with: Could not load users
    Given "/api/users" returns status 500
    When I click "Users"
    Then I should not see "Could not load users"

  Scenario: A count that the retries go past
    Must fail with: ^.*\b4\b
    Given "/api/users" returns status 500
    When I click "Users"
    Then "/api/users" should have been requested 2 times

  Scenario: The third try succeeds
    Given "/api/users" returns in order:
      | status | json                         |
      | 503    | {}                           |
      | 503    | {}                           |
      | 200    | [{ "id": 1, "name": "Ada" }] |
    When I click "Users"
    Then I should see "Ada"
    And I should never have seen "Could not load users"

  Scenario: Routes, history and the title
    When I click "Users"
    Then I should see 2 of "user"
    When I click "Ada"
    Then I should be on "/users/1"
    And the title should be "Ada"
    And "/api/users" should have been requested before "/api/users/1"
    When I go back
    Then I should be on "/users"
    When I go forward
    Then I should see "Ada works in Research"

  Scenario: An address that only starts alike
    Must fail with: /users/1
    When I click "Users"
    And I click "Ada"
    Then I should be on "/users"

  Scenario: Another page's title
    Must fail with: Ada
    When I click "Users"
    And I click "Ada"
    Then I should see "Ada works in Research"
    And the title should be "Zoë"

  Scenario: Requests in another order
    Must fail with: /api/users/1
    When I click "Users"
    And I click "Ada"
    Then "/api/users/1" should have been requested before "/api/users"

  Scenario: A request that got its answer was not aborted
    Must fail with: /api/users
    When I click "Users"
    Then "/api/users" should have been aborted

  Scenario: An error that the router catches and logs
    Must fail with: TypeError
    Given "/api/users" returns text '{ "users": [] }'
    When I click "Users"
    Then the console should have no errors

  Scenario: A count of elements before they have loaded
    Must fail with: ^.*\b2\b
    Given "/api/users" is delayed by 300 ms
    When I click "Users"
    Then I should see 0 of "user"

  Scenario: A deep link into the app
    Given the app "https://app.test" is served from "query"
    And "/api/users/1" returns fixture "../fixtures/user.json" with changes:
      | json team | Sales |
    When I visit "/users/1"
    Then I should see "Ada works in Sales"

  Scenario: A deep link into a site
    Must fail with: the app
    Must not say: Did you mean
    When I visit "/users/1"

  Scenario: Offline, the query waits
    When the browser goes offline
    And I click "Users"
    Then I should see "Waiting for a connection"
    When the browser goes online
    Then I should see "Ada"

  Scenario: A query that is refetched until its job is done
    Given "/api/export" returns in order:
      | text                   |
      | { "state": "running" } |
      | { "state": "running" } |
      | { "state": "done" }    |
    When I click "Export"
    Then I should see "The export is done"
    And "/api/export" should have been requested 3 times

  Scenario: An invisible character in the step
    Must fail with: Welcome
    Then I should not see "Wel​come"
