@stubbed
Feature: Sentry

  Background:
    Given the site "https://app.test" is served from "sentry"
    And "POST /api/payments" returns status 201
    And "https://ingest.sentry.test/**" returns status 200

  Scenario: A payment, with no errors
    When I visit "/"
    And I click "Pay"
    Then I should see "Thank you"
    And the page should have no errors
    And the console should have no errors

  Scenario: An error is reported
    Given "POST /api/payments" returns status 402
    When I visit "/"
    And I click "Pay"
    Then "https://ingest.sentry.test/**" should have been requested with:
      | body contains | Card declined |

  Scenario: An error that Sentry has seen is still an error
    Must fail with: Card declined
    Given "POST /api/payments" returns status 402
    When I visit "/"
    And I click "Pay"
    Then the page should have no errors

  Scenario: A report without the text, whose message is full of JSON
    Must fail with: Card expired
    Given "POST /api/payments" returns status 402
    When I visit "/"
    And I click "Pay"
    Then "https://ingest.sentry.test/**" should have been requested with:
      | body contains | Card expired |

  Scenario: Sentry with no stub
    Must fail with: ingest\.sentry\.test
    Given "https://ingest.sentry.test/**" is no longer stubbed
    When I visit "/"
