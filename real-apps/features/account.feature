@stubbed
Feature: A page that depends on the browser

  Background:
    Given the site "https://app.test" is served from "account"
    And "https://bank.test/consent" returns:
      """
      200
      Content-Type: text/html

      <button onclick="opener.postMessage('Bank connected', '*'); window.close()">Allow</button>
      """

  Scenario: Signed in, in the dark, with a position
    Given the browser has:
      | cookie user  | Ada         |
      | color scheme | dark        |
      | position     | 48.85, 2.35 |
    When I visit "/"
    Then I should see "Hello, Ada"
    And "css=html" should have:
      | attribute data-bs-theme | dark |
    When I click "Switch theme"
    Then the browser should have:
      | local storage theme | light |
    When I click "Nearest branch"
    Then I should see "Branches near 48.85, 2.35"

  Scenario: The next scenario is signed out
    Must fail with: Please sign in
    When I visit "/"
    Then I should see "Hello, Ada"

  Scenario: A theme that was stored
    Must fail with: dark
    When I visit "/"
    And I click "Switch theme"
    Then the browser should not have:
      | local storage theme | dark |

  Scenario: Another theme
    Must fail with: light
    When I visit "/"
    Then "css=html" should have:
      | attribute data-bs-theme | dark |

  Scenario: An HTTP login
    Given the browser has for "https://app.test":
      | login | ada:secret |
    And "/api/balance" returns in order:
      | status | header WWW-Authenticate | text |
      | 401    | Basic realm="bank"      |      |
      | 200    |                         | 12   |
    When I visit "/"
    And I click "Show balance"
    Then I should see "Balance: 12"
    And "/api/balance" should last have been requested with:
      | header Authorization | Basic YWRhOnNlY3JldA== |

  Scenario: A link that a phone hides
    Must fail with: Help
    Given the window is 375 by 667
    When I visit "/"
    Then "Help" should be visible

  Scenario: A phone's menu
    Given the window is 375 by 667
    When I visit "/"
    Then "Help" should not be visible
    When I click "Toggle navigation"
    Then "Help" should be visible

  Scenario: A name that nearly matches a visible link
    Must fail with: Help
    When I visit "/"
    Then "Hellp" should not be visible

  Scenario: The browser has a mouse and a language
    When I visit "/"
    And I hover over "Basic plan"
    Then "Upgrade" should be visible
    And "https://app.test/" should have been requested with:
      | header Accept-Language | ~^en |

  Scenario: A pop-up
    When I visit "/"
    And I click "Connect a bank"
    And I switch to the new window
    And I click "Allow"
    Then I should see "Bank connected"

  Scenario: A control that is only in the pop-up
    Must fail with: window
    When I visit "/"
    And I click "Connect a bank"
    And I click "Allow"

  Scenario: A preflighted redirect to another origin
    Given "https://app.test/api/balance" redirects to "https://bank.test/balance"
    And "https://bank.test/balance" returns text "12"
    When I visit "/"
    And I click "Show balance"
    Then I should see "Balance: 12"

  Scenario Outline: A dead frame over <scheme>
    Given the site "<scheme>://app.test" is served from "account"
    And "<scheme>://maps.test/" drops the connection
    When I visit "<scheme>://app.test/"
    And I click "Show map"
    Then I should not see "No balance"

    Examples:
      | scheme |
      | http   |
      | https  |

  Scenario: A value that reads like another step
    When I visit "/"
    Then window.dataLayer[0].message should equal "Password should contain a digit"

  Scenario: A value that is not there, and is like no other
    Must fail with: user
    Must not say: Did you mean
    When I visit "/"
    Then window.dataLayer[0].user should equal "Ada"

  Scenario: A cached image is fetched across origins
    Given "https://cdn.test/logo.svg" returns:
      """
      200
      Content-Type: image/svg+xml
      Cache-Control: max-age=600
      Vary: Accept-Encoding

      <svg xmlns="http://www.w3.org/2000/svg" width="1" height="1"/>
      """
    When I visit "/"
    And I click "Share the logo"
    Then I should see "Sharing image/svg+xml"

  Rule: An answer that may be cached

    Background:
      Given "/api/balance" returns:
        """
        200
        Cache-Control: max-age=60

        12
        """
      When I visit "/"
      And I click "Show balance"
      Then I should see "Balance: 12"

    Scenario: A newer stub beats the cache
      Given "/api/balance" returns status 500
      When I click "Show balance"
      Then I should see "No balance"

    Scenario: A count that falls short because of the cache
      Must fail with: cache
      When I click "Show balance"
      Then "/api/balance" should have been requested 2 times
