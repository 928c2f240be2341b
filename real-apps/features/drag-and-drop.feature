@stubbed
Feature: Drag and drop, by pointer and by HTML

  Scenario: A card on dnd-kit
    Given the site "https://app.test" is served from "dnd-kit"
    When I visit "/"
    And I drag "Fix login" to "Done"
    Then I should see "Fix login" in "Done"
    And "Fix login" should not be visible in "To do"

  Scenario: A card that has moved
    Must fail with: Fix login
    Given the site "https://app.test" is served from "dnd-kit"
    When I visit "/"
    And I drag "Fix login" to "Done"
    Then I should not see "Fix login" in "Done"

  Scenario: A song on SortableJS
    Given the site "https://app.test" is served from "sortable"
    And "PUT /api/playlist" returns status 204
    When I visit "/"
    And I drag "Intro" to "Finale"
    Then "/api/playlist" should have been requested with:
      | json order | Ballad, Finale, Intro |

  Scenario: A song that has moved
    Must fail with: Ballad
    Given the site "https://app.test" is served from "sortable"
    And "PUT /api/playlist" returns status 204
    When I visit "/"
    And I drag "Intro" to "Finale"
    Then "css=li:first-child" should have the text "Intro"
