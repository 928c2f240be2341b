@stubbed @clean
Feature: TiddlyWiki on its own server
  The server keeps what a scenario writes, so each one starts it anew.

  Background:
    Given I visit "/"

  Scenario: A link opens a note
    When I click the link "Warden"
    Then I should see "The office opens at eight."
    And I should see 3 of the button "Edit this tiddler"
    When I click the first button "close"
    Then I should not see "Moorings"

  Scenario: A table goes by its heading
    Then the table "Moorings" should have the rows:
      | Boat  | Berth |
      | Heron | 4     |
      | Tern  | 7     |
    And I should see "7" in the row "Tern"

  Scenario: A note is a place
    When I click "Edit this tiddler" in "Tides"
    And I fill in "Type the text for this tiddler" with "Low water is at six."
    And I click "Confirm changes to this tiddler"
    Then I should see "Low water is at six." in "Tides"
    And "PUT /recipes/default/tiddlers/Tides" should have been requested with:
      | json text | Low water is at six. |

  Scenario: A note does not show the text of its neighbour
    Must fail with: High water is at noon
    Then I should see "Heron" in "High water is at noon."

  Scenario: A new note, whose title field has no name
    When I click "new tiddler"
    And I fill in the 2nd field with "Ferries"
    And I click the button "Confirm changes to this tiddler"
    Then the heading "Ferries" should be visible

  Scenario: Settings go by the text beside them
    When I click "control panel"
    And I fill in the field "Subtitle" with "by the sea"
    And I fill in "Title of this TiddlyWiki" with "Harbour"
    Then the title should be "Harbour — by the sea"

  Scenario: An exact name takes no longer one
    Must fail with: There is no link "Ward"[^]*"Warden"
    When I click the link "Ward"

  Scenario: The names of the first page
    Then each listed name finds its own element, and a click on it lands there
