@stubbed
Feature: An Express app that takes payments through Stripe's own SDK

  Scenario: The payment succeeds
    Given the remote payments returns fixture "paid.json"
    When I visit "/"
    And I fill in "Tins of tea" with "3"
    And I click "Pay"
    Then I should see "Your payment is pi_42."
    And the remote payments should have been requested with:
      | form amount   | 1350 |
      | form currency | eur  |

  Scenario: The card is declined
    Given the remote payments returns:
      """
      402
      Content-Type: application/json

      { "error": { "type": "card_error", "code": "card_declined", "message": "Your card was declined." } }
      """
    When I visit "/"
    And I click "Pay"
    Then I should see "The payment failed. Your card was declined."
    And the remote payments should have been requested 1 time

  Scenario: The SDK tries again when the connection breaks
    Given the remote payments drops the connection
    When I visit "/"
    And I click "Pay"
    Then I should see "The payment failed. Please try again later."
    And the remote payments should have been requested 3 times
