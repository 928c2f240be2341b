@stubbed
Feature: Recordings

  The first run of such a scenario asks the real service and saves its answers under recordings/.
  Every later run replays them, with no network.

  Background:
    Given the site "http://myfancypage.local" is served from "ticker"

  @recorded
  Scenario: A scenario has a recording of its own
    When I visit "/"
    Then window.logs should contain "[EXAMPLE] BTC to ETH: 0.03619999"

  Scenario: Scenarios share a recording by its name
    Given the recording "ticker" is in use
    When I visit "/"
    Then window.logs should contain "[EXAMPLE] BTC to ETH: 0.03619999"

  Scenario: A stub comes before a recording
    Given the recording "ticker" is in use
    And the remote ticker returns status 404
    When I visit "/"
    Then window.logs should equal ["[EXAMPLE] Remote fetch failed"]
