@stubbed
Feature: Socket.IO on a real server

  Scenario: A message comes back
    When I open the chat
    And I fill in "Message" with "Hello"
    And I press "Enter"
    Then I should see "Guest: Hello"
    And I should not see "Connecting"
    And "Message" should have the value ""
    And "/socket.io/" should have answered with:
      | status | 200 |

  Scenario: A connection that was made
    Must fail with: Online
    When I open the chat
    Then I should not see "Online"

  Scenario: A status that the server did not give
    Must fail with: \b200\b
    When I open the chat
    Then "/main.js" should have answered with:
      | status | 404 |

  Scenario: Long polling, declared
    Given "GET /socket.io/" is a long poll
    When I open the chat on a server without WebSockets
    And I fill in "Message" with "Hello"
    And I press "Enter"
    Then I should see "Guest: Hello"
    And I should not see "Connecting"

  Scenario: Long polling, not declared
    Must fail with: is a long poll
    When I open the chat on a server without WebSockets
    Then I should not see "Connecting"
