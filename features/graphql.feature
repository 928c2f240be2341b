@stubbed
Feature: A GraphQL page
  Every request goes to one URL, so the remotes tell them apart by operation and variables.

  Background:
    Given the site "https://shop.test" is served from "catalogue"
    And the remote viewer is:
      | url       | https://api.test/graphql |
      | operation | Viewer                   |
    And the remote search is:
      | url       | https://api.test/graphql |
      | operation | Search                   |
    And the remote viewer returns JSON:
      """
      { "data": { "viewer": { "name": "Ada" } } }
      """
    And I visit "/"

  Scenario: A search finds products
    Given the remote search returns JSON:
      """
      { "data": { "products": [{ "name": "Walking boots" }, { "name": "Riding boots" }] } }
      """
    When I fill in "Product" with "boots"
    And I click "Search"
    Then I should see "Walking boots, Riding boots"
    And the remote search should have been requested with:
      | json variables.term | boots |

  Scenario: A search fails, and the rest of the page stays
    Given the remote search returns JSON:
      """
      { "errors": [{ "message": "The index is being rebuilt" }] }
      """
    When I click "Search"
    Then I should see "The index is being rebuilt"
    And I should see "Hello, Ada"
