@stubbed
Feature: A published library at its CDN address
  The page asks a CDN for jQuery and gets the real one from npm. jQuery then calls a JSONP API.

  Background:
    Given the site "https://app.test" is served from "weather"
    And "https://code.jquery.com/jquery-*.min.js" returns fixture "../node_modules/jquery/dist/jquery.min.js"
    And the remote weather is "GET https://weather.test/now"

  Scenario: The API answers under the callback that jQuery made up
    Given the remote weather returns JSONP fixture "weather.json"
    When I visit "/"
    Then I should see "-3 °C and clear"
    And the remote weather should have been requested with:
      | query city     | Oslo     |
      | query callback | ~^jQuery |

  Scenario: The API is down
    Given the remote weather returns status 500
    When I visit "/"
    Then I should see "No forecast"
