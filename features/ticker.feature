@stubbed
Feature: Remote ticker

  Background:
    Given the site "http://myfancypage.local" is served from "ticker"

  Scenario: The remote answers
    Given the remote ticker returns fixture "remote.json"
    When I visit "/"
    Then window.logs should equal ["[EXAMPLE] Remote fetch successful", "[EXAMPLE] BTC to ETH: 0.03619999"]

  Scenario: The remote fails
    Given the remote ticker returns status 404
    When I visit "/"
    Then window.logs should equal ["[EXAMPLE] Remote fetch failed"]
