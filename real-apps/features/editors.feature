@stubbed
Feature: TinyMCE, Quill and Monaco

  Background:
    Given "POST /api/*" returns status 201

  Scenario: TinyMCE
    Given the site "https://app.test" is served from "tinymce"
    When I visit "/"
    And I fill in "Rich Text Area" with "Hello"
    And I click "Publish"
    Then "/api/posts" should have been requested with:
      | json html | <p>Hello</p> |

  Scenario: TinyMCE's text is visible
    Must fail with: A first draft
    Given the site "https://app.test" is served from "tinymce"
    When I visit "/"
    Then I should not see "A first draft"

  Scenario: Quill
    Given the site "https://app.test" is served from "quill"
    When I visit "/"
    And I fill in "Write a comment" with "Well done"
    And I press "Ctrl+A"
    And I click "bold"
    And I click "Send"
    Then "/api/comments" should have been requested with:
      | json html | <p><strong>Well done</strong></p> |

  Scenario: Quill's text is visible
    Must fail with: Well done
    Given the site "https://app.test" is served from "quill"
    When I visit "/"
    And I fill in "css=.ql-editor" with "Well done"
    Then I should not see "Well done"

  Scenario: Monaco
    Given the site "https://app.test" is served from "monaco"
    When I visit "/"
    And I fill in "Editor content" with "SELECT count(*) FROM users"
    And I click "Run"
    Then "/api/queries" should have been requested with:
      | json sql | SELECT count(*) FROM users |

  Scenario: Monaco's text is visible
    Must fail with: SELECT 1
    Given the site "https://app.test" is served from "monaco"
    When I visit "/"
    Then I should not see "SELECT 1"
