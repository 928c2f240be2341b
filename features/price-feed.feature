@stubbed
Feature: A live price feed
  The steps play the WebSocket server, one message at a time.

  Background:
    Given the site "https://app.test" is served from "prices"
    And the remote feed is "wss://live.test/prices"
    And the remote feed accepts WebSocket connections
    And I visit "/"

  Scenario: Prices replace each other
    Then the remote feed should have received "subscribe BTC"
    When the remote feed sends "101.5"
    Then I should see "BTC at 101.5"
    When the remote feed sends "99.0"
    Then I should see "BTC at 99.0"
    And I should not see "101.5"

  Scenario: The page reconnects after a broken connection
    When the remote feed closes the connection with code 1006
    And the remote feed sends "102.0"
    Then I should see "BTC at 102.0"
    And the remote feed should have been requested 2 times

  Scenario: The page stays away once it is signed out
    When the remote feed closes the connection with code 4001
    Then I should see "Signed out"
    And the remote feed should have been requested 1 time
