@stubbed
Feature: Bootstrap with Select2

  Background:
    Given the site "https://app.test" is served from "bootstrap"
    And "/api/address" returns status 204
    And I visit "/"

  Scenario: A form with Select2 and a switch
    When I fill in "Street" with "1 Main St"
    And I select "Wyoming" from "State"
    And I check "Main address"
    And I click "Save"
    Then I should see "Address saved"
    And I should see "Wyoming"
    And "POST /api/address" should have been requested with:
      | form street | 1 Main St |
      | form state  | WY        |
      | form main   | on        |

  Scenario: A state that is only part of an option
    Must fail with: Virginia
    When I select "Virginia" from "State"

  Scenario: Cancel in a modal that is still opening
    When I click "Delete"
    And I click "Cancel"
    Then I should not see "Delete this address?"
    And "DELETE /api/address" should not have been requested

  Scenario: Escape in a modal that is still opening
    When I click "Delete"
    Then I should see "Delete this address?"
    When I press "Escape"
    Then I should not see "Delete this address?"

  Scenario: A modal that is still opening
    Must fail with: Delete this address
    When I click "Delete"
    Then I should not see "Delete this address?"

  Scenario: A modal's button has the name of the one that opened it
    When I click "Delete"
    And I click "Delete"
    Then I should see "Address deleted"
    And I should not see "Delete this address?"

  Scenario: A fixed banner in a box that clips
    Must fail with: Payment failed
    Given "/api/address" returns status 402
    When I click "Save"
    Then I should not see "Payment failed"

  Scenario: An error toast
    Must fail with: Something went wrong
    Given "/api/address" returns status 500
    When I click "Save"
    Then I should not see "Something went wrong"
