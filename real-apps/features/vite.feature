@stubbed
Feature: A Vite dev server

  Scenario: A part that is compiled on demand
    Given "https://weather.test/today" returns text "Sunny"
    When I open the app on the Vite dev server
    And I click "Show the weather"
    Then I should not see "Loading"
    And I should see "Sunny"
    And the page should have no errors

  Scenario: An error in a part that is compiled on demand
    Must fail with: No forecast
    Given "https://weather.test/today" returns status 500
    When I open the app on the Vite dev server
    And I click "Show the weather"
    Then I should not see "No forecast"

  Scenario: Strict mode asks twice
    Must fail with: ^.*\b2\b
    Given "https://weather.test/today" returns text "Sunny"
    When I open the app on the Vite dev server
    And I click "Show the weather"
    Then "https://weather.test/today" should have been requested 1 time
