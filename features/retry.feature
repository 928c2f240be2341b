@stubbed
Feature: Retry after a 503
  The inbox tries three times. A count is judged once the page has settled, so it is exact with no sleep.

  Background:
    Given the site "https://app.test" is served from "inbox"
    And the remote unread is "GET https://mail.test/unread"

  Scenario: The service recovers
    Given the remote unread returns in order:
      | status | text |
      | 503    | busy |
      | 200    | 12   |
    When I visit "/"
    Then I should see "12 unread messages"
    And the remote unread should have been requested 2 times

  Scenario: The service stays down
    Given the remote unread returns status 503
    When I visit "/"
    Then the remote unread should have been requested 3 times
    And I should see "The inbox is unavailable"
