@stubbed
Feature: Toast libraries

  Background:
    Given the site "https://app.test" is served from "toasts"
    And "POST /api/note" returns status 204

  Scenario Outline: A toast of <library> that a step has seen goes
    When I visit "/"
    And I click "Save with <library>"
    Then I should see "Note saved"
    And I should not see "Note saved"

    Examples:
      | library         |
      | sonner          |
      | react-hot-toast |

  Scenario: A toast of react-toastify, which a CSS animation of five seconds ends
    When I visit "/"
    And I click "Save with react-toastify"
    Then I should see "Note saved"
    When 6 seconds pass
    Then I should not see "Note saved"

  Scenario Outline: An error toast of <library>
    Must fail with: Something went wrong
    Given "POST /api/note" returns status 500
    When I visit "/"
    And I click "Save with <library>"
    Then I should not see "Something went wrong"

    Examples:
      | library         |
      | react-toastify  |
      | sonner          |
      | react-hot-toast |

  Scenario: A splash screen is waited away, and no error was ever shown
    When I visit "/?splash"
    Then I should not see "Starting up"
    When I click "Save with sonner"
    Then I should never have seen "Something went wrong"

  Scenario: An error toast that has long gone
    Must fail with: Something went wrong
    Given "POST /api/note" returns status 500
    When I visit "/"
    And I click "Save with sonner"
    And 10 seconds pass
    Then I should never have seen "Something went wrong"

  Scenario Outline: A promise's toast of <library> gives way to its result
    Given "POST /api/publish" returns status 204
    And "POST /api/publish" is delayed by 300 ms
    When I visit "/"
    And I click "Publish with <library>"
    Then I should not see "Publishing"
    And I should see "Note is live"

    Examples:
      | library         |
      | react-toastify  |
      | sonner          |
      | react-hot-toast |

  Scenario Outline: A promise's toast of <library> turns into an error
    Must fail with: Could not publish
    Given "POST /api/publish" returns status 500
    And "POST /api/publish" is held
    When I visit "/"
    And I click "Publish with <library>"
    Then I should see "Publishing"
    When "POST /api/publish" is released
    Then I should not see "Could not publish"

    Examples:
      | library         |
      | sonner          |
      | react-hot-toast |
