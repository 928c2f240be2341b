@stubbed
Feature: Forms, dialogs and routing

  Scenario: A form on MUI
    Given the site "https://app.test" is served from "mui"
    And "/api/profile" returns status 204
    When I visit "/"
    And I fill in "Name" with "Ada Lovelace"
    And I select "Spain" from "Country"
    And I check "Terms"
    And I click "Save"
    Then I should see "Profile saved"
    And "/api/profile" should have been requested with:
      | body contains | Spain |

  Scenario: A dialog on MUI
    Given the site "https://app.test" is served from "mui"
    And "/api/profile" returns status 204
    When I visit "/"
    And I click "Delete"
    And I click "Delete" in "Delete this profile?"
    Then I should see "Profile deleted"
    And I should not see "Delete this profile?"

  Scenario: Routing on MUI
    Given the site "https://app.test" is served from "mui"
    When I visit "/"
    And I click "Billing"
    Then I should see "No invoices yet"
    And I should be on "/billing"
    When I go back
    Then I should see "Newsletter"

  Scenario: A form on Ant Design
    Given the site "https://app.test" is served from "antd"
    And "/api/users" returns status 201
    When I visit "/"
    And I fill in "Name" with "Ada Lovelace"
    And I select "Editor" from "Role"
    And I click "Add"
    Then I should see "User added"
    And "/api/users" should have been requested with:
      | body contains | editor |

  Scenario: A dialog on Ant Design
    Given the site "https://app.test" is served from "antd"
    And "/api/users/2" returns status 204
    When I visit "/"
    And I click "Remove" in "Alan"
    And I click "Remove" in "Remove this user?"
    Then I should not see "Alan"

  Scenario: A form on Bootstrap
    Given the site "https://app.test" is served from "bootstrap"
    And "/api/address" returns status 204
    When I visit "/"
    And I fill in "Street" with "1 Main St"
    And I select "Wyoming" from "State"
    And I check "Main address"
    And I click "Save"
    Then I should see "Address saved"
    And "/api/address" should have been requested with:
      | body contains | WY |

  Scenario: A dialog on Bootstrap
    Given the site "https://app.test" is served from "bootstrap"
    And "/api/address" returns status 204
    When I visit "/"
    And I click "Delete"
    And I click "Delete" in "Delete this address?"
    Then I should see "Address deleted"

  Scenario: A form on Angular Material
    Given the site "https://app.test" is served from "angular"
    And "/api/order" returns status 204
    When I visit "/"
    And I fill in "Name" with "Ada Lovelace"
    And I select "Extra Large" from "Size"
    And I click "Save"
    Then I should see "Order saved"
    And "/api/order" should have been requested with:
      | body contains | xl |

  Scenario: A dialog on Angular Material
    Given the site "https://app.test" is served from "angular"
    And "/api/order" returns status 204
    When I visit "/"
    And I click "Delete"
    And I click "Delete" in "Delete this order?"
    Then I should see "Order deleted"
    And I should not see "Delete this order?"
