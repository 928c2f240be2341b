@stubbed
Feature: A React sign-up form

  The app is fixtures/react-signup/app.jsx, bundled with React by the "build" option in cucumber.js.

  Background:
    Given the site "https://signup.test" is served from "react-signup"
    And the remote registration is "POST https://api.signup.test/accounts"
    When I visit "/"
    And I fill in "Email" with "ada@example.test"
    And I select "Team" from "Plan"
    And I check "I accept the terms"

  Scenario: The form shows that it is working for as long as the server takes
    Given the remote registration returns JSON:
      """
      { "id": 42 }
      """
    And the remote registration is held
    When I click "Sign up"
    Then I should see "Creating your account"
    And I should not see "Welcome"
    And the remote registration should have been requested with:
      | json email | ada@example.test |
      | json plan  | Team             |
    When the remote registration is released
    Then I should see "Your account number is 42"
    And I should not see "Creating your account"

  Scenario: After an error, the visitor tries again
    Given the remote registration returns in order:
      | status | text       |
      | 503    | Busy       |
      | 201    | {"id": 43} |
    When I click "Sign up"
    Then I should see "the server answered 503" in "[role=alert]"
    When I click "Try again"
    Then I should see "Your account number is 43"
    And the remote registration should have been requested 2 times
    And the page should have no errors
