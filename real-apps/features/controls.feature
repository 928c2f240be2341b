@stubbed
Feature: The list of controls

  Scenario Outline: The names on <page>
    Given the site "https://app.test" is served from "<page>"
    And "/api/**" never responds
    And "/graphql" never responds
    And "https://ingest.sentry.test/**" returns status 200
    When I visit "/"
    Then each listed name finds its own element, and a click on it lands there

    Examples:
      | page |
      | account |
      | ag-grid |
      | angular |
      | antd |
      | apollo |
      | bootstrap |
      | clock |
      | dnd-kit |
      | element-plus |
      | monaco |
      | mui |
      | mui-grid |
      | polling |
      | query |
      | quill |
      | radix |
      | react-select |
      | sentry |
      | sortable |
      | tinymce |
      | toasts |
      | virtual-list |

  Scenario: The names in the chat
    When I open the chat
    Then each listed name finds its own element, and a click on it lands there

  Scenario: The names on the Vite dev server
    Given "/api/**" never responds
    And "https://*.test/**" never responds
    When I open the app on the Vite dev server
    Then each listed name finds its own element, and a click on it lands there
