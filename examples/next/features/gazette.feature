@stubbed
Feature: A Next.js app whose server calls other services

  Background:
    Given "GET https://cms.test/articles" returns fixture "articles.json"
    And "GET https://cms.test/articles/tides" returns fixture "tides.json"
    And "GET https://cms.test/articles/tides/comments" returns fixture "comments.json"

  Scenario: A server component shows what the content service answers
    When I visit "/"
    Then I should see "Why tides turn"
    And "GET https://cms.test/articles" should have been requested 1 time

  Scenario: The content service is down
    Given "GET https://cms.test/articles" returns status 503
    When I visit "/"
    Then I should see "The articles cannot be loaded"
    And I should not see "Why tides turn"

  Scenario: A link leads to a page that the server renders
    When I visit "/"
    And I click "Why tides turn"
    Then I should see "The moon pulls the sea."
    And I should see "Well put!"

  Scenario: The page streams in while the server waits for the comments
    Given "GET https://cms.test/articles/tides/comments" is held
    When I visit "/articles/tides"
    Then I should see "Loading the comments"
    And I should not see "Well put!"
    When "GET https://cms.test/articles/tides/comments" is released
    Then I should see "Well put!"

  Scenario: A route handler calls the mail service
    Given "POST https://mail.test/subscribers" returns status 201
    When I visit "/"
    And I fill in "Email" with "ada@example.test"
    And I click "Subscribe"
    Then I should see "You are on the list"
    And "POST https://mail.test/subscribers" should have been requested with:
      | json email | ada@example.test |

  Scenario: The mail service drops the connection
    Given "POST https://mail.test/subscribers" drops the connection
    When I visit "/"
    And I fill in "Email" with "ada@example.test"
    And I click "Subscribe"
    Then I should see "That did not work"
