@stubbed
Feature: Data grids and a virtual list

  Scenario: MUI's grid as a table, and its row as a place
    Given the site "https://app.test" is served from "mui-grid"
    When I visit "/"
    And I click "Stock"
    Then the table "Inventory" should have the rows:
      | Product | Stock |
      | Desk    | 3     |
      | Chair   | 12    |
      | Lamp    | 40    |
    When I check "Select row" in "Lamp"
    Then I should see "1 row selected"

  Scenario: MUI's grid with a row too many
    Must fail with: Lamp
    Given the site "https://app.test" is served from "mui-grid"
    When I visit "/"
    Then the table "Inventory" should have the rows:
      | Product |
      | Chair   |
      | Desk    |

  Scenario: A row that MUI's grid has not drawn
    Given the site "https://app.test" is served from "mui-grid"
    When I visit "/?more"
    And I scroll to "Shelf 28"
    Then I should see "27" in "Shelf 28"

  Scenario: AG Grid with a pinned column, sorted and edited
    Given the site "https://app.test" is served from "ag-grid"
    When I visit "/"
    And I click "Price"
    And I double-click "Panda"
    And I fill in "Input Editor" with "Tipo"
    And I press "Enter"
    Then the table "cars" should have the rows:
      | Make  | Model | Price |
      | Fiat  | Tipo  | 15000 |
      | Volvo | EX30  | 36000 |

  Scenario: AG Grid sorts its rows on the screen, and not in the document
    Must fail with: Fiat
    Given the site "https://app.test" is served from "ag-grid"
    When I visit "/"
    And I click "Price"
    Then the table "cars" should have the rows:
      | Make  |
      | Volvo |
      | Fiat  |

  Scenario: AG Grid's export
    Given the site "https://app.test" is served from "ag-grid"
    When I visit "/"
    And I click "Export"
    Then the file "cars.csv" should have been downloaded with the text "Panda"

  Scenario: An export without the text
    Must fail with: Tesla
    Given the site "https://app.test" is served from "ag-grid"
    When I visit "/"
    And I click "Export"
    Then the file "cars.csv" should have been downloaded with the text "Tesla"

  Scenario: A row far down a virtual list
    Given the site "https://app.test" is served from "virtual-list"
    When I visit "/"
    And I scroll to "Invoice 250"
    And I click "Open" in "Invoice 250"
    Then I should see "Opened number 250."

  Scenario: A row past the end of a virtual list
    Must fail with: Invoice 301
    Given the site "https://app.test" is served from "virtual-list"
    When I visit "/"
    And I scroll to "Invoice 301"
