@stubbed
Feature: A page that polls

  Background:
    Given the site "https://app.test" is served from "polling"
    And "/api/price" returns text "10"
    And "/api/analytics" returns status 204
    And I visit "/"

  Scenario: A new price, and no error
    Then I should see "The price is 10."
    Given "/api/price" returns text "11"
    Then I should see "The price is 11."
    And I should not see "unavailable"

  Scenario: An error in the next round
    Must fail with: unavailable
    Then I should see "The price is 10."
    Given "/api/price" returns status 500
    When 2 seconds pass
    Then I should not see "unavailable"

  Scenario: Polling that fails for ever fails no scenario
    Given "/api/price" returns status 500
    Then I should see "unavailable"
    And the page should have no errors

  Scenario: Each round gets its answer
    Given the clock is stopped
    When I reload the page
    Then I should see "The price is 10."
    When I forget the requests so far
    And 10 seconds pass
    Then "/api/price" should have been requested 10 times

  Scenario: Analytics that are sent late
    Must fail with: /api/analytics
    When I click "Buy"
    And 5 seconds pass
    Then "/api/analytics" should not have been requested

  Scenario: An unstubbed request after five short timers
    Must fail with: /api/sales
    When I click "Sell"

  Scenario: A subscription on a socket
    Given "wss://live.test/prices" accepts WebSocket connections
    When I click "Watch"
    Then "wss://live.test/prices" should have received a message with:
      | json symbols[0] | GOLD |

  Scenario: A subscription to something else
    Must fail with: GOLD
    Given "wss://live.test/prices" accepts WebSocket connections
    When I click "Watch"
    Then "wss://live.test/prices" should have received a message with:
      | json symbols[0] | SILVER |
