@stubbed
Feature: Ant Design

  Background:
    Given the site "https://app.test" is served from "antd"
    And "POST /api/users" returns status 201
    And "DELETE /api/users/*" returns status 204
    And I visit "/"

  Scenario: A form with a select, a multiple select and a switch
    When I fill in "Name" with "Ada"
    And I fill in "Age" with "36"
    And I select "Viewer" from "Role"
    And I check "Active"
    And I select "Design" from "Teams"
    And I select "Support" from "Teams"
    And I press "Escape"
    And I click "Add"
    Then I should see "User added"
    And "POST /api/users" should have been requested with:
      | json age      | 36      |
      | json role     | viewer  |
      | json active   | true    |
      | json teams[0] | design  |
      | json teams[1] | support |

  Scenario: An option far down a virtual list, and a date picker
    When I fill in "Name" with "Ada"
    And I select "Floor 35" from "Floor"
    And I fill in "Start" with "2031-12-24"
    And I press "Tab"
    Then "Floor" should have the value "Floor 35"
    When I click "Add"
    Then "POST /api/users" should have been requested with:
      | json floor | floor 35      |
      | json start | ~^2031-12-2[34] |

  Scenario: Letters in a number field
    Must fail with: old
    When I fill in "Age" with "old"

  Scenario: An option that is not offered
    Must fail with: Owner
    When I select "Owner" from "Role"

  Scenario: A validation message
    Must fail with: Please give a name
    When I click "Add"
    Then I should not see "Please give a name"

  Scenario: An error message that hides itself
    Must fail with: Something went wrong
    Given "POST /api/users" returns status 500
    When I fill in "Name" with "Ada"
    And I click "Add"
    Then I should not see "Something went wrong"

  Scenario: A row as a place, a modal and a table
    When I click "Remove" in "Alan"
    And I click "Remove"
    Then I should not see "Remove this user?"
    And the table "Users" should have the rows:
      | User  | Access |
      | Grace | admin  |

  Scenario: A table in another order
    Must fail with: Alan
    When I click "Years"
    Then the table "Users" should have the rows:
      | User  |
      | Grace |
      | Alan  |

  Scenario: A button that every row has
    Must fail with: Remove
    When I click "Remove"

  Scenario: A row that is not there
    Must fail with: Linus
    Then I should not see "admin" in "Linus"

  Scenario: A named parameter in a target
    Must fail with: /api/users/\*
    When I click "Remove" in "Alan"
    And I click "Remove"
    Then "DELETE /api/users/:id" should not have been requested
