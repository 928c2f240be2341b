@stubbed
Feature: Pages with timers

  Scenario: A toast goes after four seconds
    Given the site "https://app.test" is served from "toasts"
    And "/api/note" returns status 204
    When I visit "/"
    And I click "Save with sonner"
    Then I should see "Note saved"
    And I should not see "Note saved"

  Scenario: TanStack Query's third try succeeds, after three seconds
    Given the site "https://app.test" is served from "query"
    And "/api/users" returns in order:
      | status | text                         |
      | 503    | busy                         |
      | 503    | busy                         |
      | 200    | [{ "id": 1, "name": "Ada" }] |
    When I visit "/"
    And I click "Users"
    Then I should see "Ada"
    And I should not see "Could not load users"

  Scenario: A price is polled each second
    Given the site "https://app.test" is served from "polling"
    And "/api/price" returns in order:
      | status | text |
      | 200    | 10   |
      | 200    | 11   |
    When I visit "/"
    Then I should see "The price is 11."
    And I should not see "unavailable"

  Scenario: A payment on a page with Sentry
    Given the site "https://app.test" is served from "sentry"
    And "https://ingest.sentry.test/**" returns status 200
    And "/api/payments" returns status 201
    When I visit "/"
    And I click "Pay"
    Then I should see "Thank you"

  Scenario: Signing out of a page with a clock
    Given the site "https://app.test" is served from "clock"
    When I visit "/"
    And I click "Sign out"
    Then I should see "Signed out"
    And I should not see "Signed in"
