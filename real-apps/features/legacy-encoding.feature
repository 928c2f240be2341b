@stubbed
Feature: A feature file that was saved as Windows-1252

  Scenario: A name with an accent
    Must fail with: UTF-8
    Given the site "https://app.test" is served from "query"
    And "/api/users" returns text '[{ "id": 2, "name": "Zo\u00eb" }]'
    When I visit "/"
    And I click "Users"
    Then I should not see "Zoë"
