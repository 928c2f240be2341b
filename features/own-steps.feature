@stubbed
Feature: Steps of your own

  They stand in support/own-steps.js, and use Selenium's driver and chai's expect on the library's waiting loop.

  Scenario: The rate appears below the heading, after one request
    Given the site "http://myfancypage.local" is served from "ticker"
    And the remote ticker returns fixture "remote.json"
    And the remote ticker is delayed by 100 ms
    When I visit "/"
    Then the rate is shown below "Exchange rates"
    And the page has talked to these hosts only:
      | myfancypage.local |
      | ticker.test       |
