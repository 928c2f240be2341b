@stubbed
Feature: A page with a clock

  Background:
    Given the site "https://app.test" is served from "clock"

  Scenario: An absence while the clock ticks
    When I visit "/"
    And I click "Sign out"
    Then I should not see "Signed in"

  Scenario: A set time, language and zone
    Given the time is "2031-12-24T18:00:00Z"
    And the browser has:
      | language  | de-DE      |
      | time zone | Asia/Tokyo |
    When I visit "/"
    Then "date" should have the text "25. Dezember 2031"
    And I should see "03:00:0"

  Scenario: A stopped clock
    Given the browser has:
      | time zone | UTC |
    And the time is "2031-12-24T18:00:00Z"
    And the clock is stopped
    When I visit "/"
    And 30 seconds pass
    Then "time" should have the text "18:00:30"

  Scenario: A session expires
    When I visit "/"
    And 14 minutes pass
    Then I should not see "Session expired"
    When 1 minute passes
    Then I should see "Session expired"

  Scenario: A session that has expired
    Must fail with: Session expired
    When I visit "/"
    And 16 minutes pass
    Then I should not see "Session expired"

  Scenario: A check that needs time to pass says so
    Must fail with: When \d+ (minutes|seconds) pass
    Must not say: Nothing is left
    When I visit "/"
    Then I should see "Session expired"
