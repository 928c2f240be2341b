@stubbed
Feature: react-select

  Background:
    Given the site "https://app.test" is served from "react-select"
    And "/api/shops" returns JSON:
      """
      ["Harbour", "High Street"]
      """
    And I visit "/"

  Scenario: Searchable, not searchable and multiple
    When I select "Vanilla" from "Flavour"
    And I select "Large" from "Size"
    And I select "Cream" from "Toppings"
    And I select "Nuts" from "Toppings"
    Then I should see "Ordered: vanilla, large, cream, nuts."

  Scenario: A flavour that is only part of an option
    Must fail with: Chocolate
    When I select "Chocolate" from "Flavour"

  Scenario: Options from a server
    When I fill in "Shop" with "H"
    And I select "Harbour" from "Shop"
    Then I should see "Ordered: harbour."
    And "Shop" should have the value "Harbour"

  Scenario: A star in a query
    Must fail with: q=H
    When I fill in "Shop" with "H"
    Then "/api/shops?q=*" should not have been requested
