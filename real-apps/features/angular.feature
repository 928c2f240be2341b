@stubbed
Feature: Angular Material with zone.js

  Background:
    Given the site "https://app.test" is served from "angular"
    And "/api/order" returns status 204
    And I visit "/"

  Scenario: A form with a select, a multiple select and a toggle
    When I fill in "Name" with "Ada"
    And I select "Small" from "Size"
    And I check "Delivery"
    And I select "Onion" from "Toppings"
    And I select "Tomato" from "Toppings"
    And I press "Escape"
    And I click "Save"
    Then I should see "Order saved"
    And "POST /api/order" should have been requested with:
      | json size        | s      |
      | json delivery    | true   |
      | json toppings[1] | Tomato |

  Scenario: A size that is only part of an option
    Must fail with: Large
    When I select "Large" from "Size"

  Scenario: A dialog's button has the name of the one that opened it, and the snack bar goes
    When I click "Delete"
    And I click "Delete"
    Then I should see "Order deleted"
    And I should not see "Order deleted"

  Scenario: An error snack bar
    Must fail with: Something went wrong
    Given "/api/order" returns status 500
    When I click "Save"
    Then I should not see "Something went wrong"

  Scenario: A debounced search, released just before its request
    Given "/api/shops" returns text '["Harbour"]'
    And "/api/shops" is held
    When I fill in "Find a shop" with "Har"
    And "/api/shops?q=Har" is released
    Then I should see "Harbour"
    And "/api/shops" should have been requested 1 time

  Scenario: A debounced search with no stub, after the last step
    Must fail with: /api/shops
    When I fill in "Find a shop" with "Har"

  Scenario: A newer search cancels the one before
    Given "/api/shops" returns text '["Harbour"]'
    And "/api/shops?q=H" never responds
    When I fill in "Find a shop" with "H"
    Then "/api/shops?q=H" should have been requested
    When I fill in "Find a shop" with "Har"
    Then "/api/shops?q=H" should have been aborted
    And "/api/shops" should last have been requested with:
      | query q | Har |

  Scenario: The last search is not the first
    Must fail with: Har
    Given "/api/shops" returns text '["Harbour"]'
    When I fill in "Find a shop" with "H"
    Then I should see "Harbour"
    When I fill in "Find a shop" with "Har"
    Then "/api/shops" should last have been requested with:
      | query q | H |
