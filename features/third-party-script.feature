@stubbed
Feature: A third-party script
  The checkout loads a payment provider's script, and an advertiser's after it.

  Background:
    Given the site "https://shop.test" is served from "checkout"
    And the remote sdk is "https://payments.test/sdk.js"
    And the remote sdk returns fixture "payments/sdk-2.js"
    And "https://ads.test/tag.js" returns status 204
    And "https://payments.test/methods" returns JSON:
      """
      ["card", "invoice"]
      """

  Scenario: It works
    When I visit "/"
    Then I should see "Pay by card or invoice"
    And the page should have no errors

  Scenario: It is missing
    Given the remote sdk drops the connection
    When I visit "/"
    Then I should see "Payments are unavailable"
    And the page should have no errors

  Scenario: It is of an older version
    Given the remote sdk returns fixture "payments/sdk-1.js"
    When I visit "/"
    Then I should see "Pay by card"
    And "https://payments.test/methods" should not have been requested

  Scenario: Other code has altered it
    Given "https://ads.test/tag.js" returns:
      """
      200
      Content-Type: text/javascript

      Payments.methods = () => { throw new Error('overwritten'); };
      """
    When I visit "/"
    Then I should see "Payments are unavailable"
    And the console should contain "Payments failed: overwritten"
