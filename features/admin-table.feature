@stubbed
Feature: A table of users

  The app is in fixtures/admin. Any text in a row names that row as a place.

  Background:
    Given the site "https://admin.test" is served from "admin"
    And "GET /api/users" returns JSON:
      """
      [
        { "id": 1, "name": "Grace Hopper", "email": "grace@example.test", "role": "Admin" },
        { "id": 2, "name": "Alan Turing", "email": "alan@example.test", "role": "Editor" }
      ]
      """
    When I visit "/"

  Scenario: Sorting and searching
    When I click "Name"
    Then the table "Users" should have the rows:
      | Name         | Role   |
      | Alan Turing  | Editor |
      | Grace Hopper | Admin  |
    When I fill in "Search" with "Grace"
    Then the table "Users" should have the rows:
      | Name         | Email    |
      | Grace Hopper | ~^grace@ |
    And "grace@example.test" should have:
      | attribute href | mailto:grace@example.test |

  Scenario: An admin cannot be removed
    Given "PATCH /api/users/2" returns status 204
    Then "Remove" should be enabled in "Alan Turing"
    When I select "Admin" from "Role" in "Alan Turing"
    Then "Role" should have the value "Admin" in "Alan Turing"
    And "Remove" should be disabled in "Alan Turing"

  Scenario: Removing a user, after a question
    Given "DELETE /api/users/2" returns status 204
    When I click "Remove" in "Alan Turing"
    Then I should see "Alan Turing will lose all access" in "Remove this user?"
    When I click "Remove" in "Remove this user?"
    Then I should not see "Alan Turing"
    And the title should be "Users (1)"

  Scenario: The server refuses
    Given "DELETE /api/users/2" returns status 403
    When I click "Remove" in "Alan Turing"
    And I click "Remove" in "Remove this user?"
    Then I should see "Alan Turing could not be removed"
    And I should see 2 of "Remove" in "Users"

  Scenario: Importing users from a file
    Given "POST /api/users/import" returns JSON:
      """
      [{ "id": 3, "name": "Edsger Dijkstra", "email": "edsger@example.test", "role": "Editor" }]
      """
    When I attach fixture "new-users.csv" to "Import"
    Then I should see "Edsger Dijkstra" in "Users"
    And "POST /api/users/import" should have been requested with:
      | body contains | edsger@example.test |
