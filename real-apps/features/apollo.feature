@stubbed
Feature: Apollo Client

  Background:
    Given the site "https://app.test" is served from "apollo"
    And the remote me is:
      | url       | /graphql |
      | operation | Me       |
    And the remote cart is:
      | url       | /graphql |
      | operation | Cart     |
    And the remote me returns text '{ "data": { "me": "Ada" } }'

  Scenario: Each operation of a batch gets its own answer
    Given the remote cart returns text '{ "data": { "cart": 2 } }'
    When I visit "/"
    Then I should see "Ada has 2 items"

  Scenario: An operation of a batch with no stub
    Must fail with: Cart
    When I visit "/"

  Scenario: An upload's operation
    Given the remote cart returns text '{ "data": { "cart": 2 } }'
    And the remote avatar is:
      | url       | /graphql  |
      | operation | SetAvatar |
    And the remote avatar returns text '{ "data": { "setAvatar": "stored" } }'
    When I visit "/"
    And I attach fixture "../fixtures/photo.svg" to "Avatar"
    Then I should see "Picture: stored"
