@stubbed
Feature: SvelteKit on its dev server
  The server draws each page, and scripts that come by import() bring it to life after the load event.

  Scenario: Enter adds a tag and does not send the form
    When I visit "/notes"
    And I fill in "Tags" with "beans"
    And I press "Enter"
    Then I should see "#beans"
    And "POST /notes" should not have been requested

  Scenario: Enter in another field sends the form
    Must fail with: POST \S*/notes
    When I visit "/notes"
    And I fill in "Title" with "Frost"
    And I press "Enter"
    Then "POST /notes" should not have been requested

  Scenario: A counter counts each click
    When I visit "/"
    And I click "Add a sack"
    And I click "Add a sack"
    Then I should see "Sacks of compost: 2"

  Scenario: A counter counts no click twice
    Must fail with: Sacks of compost: 1
    When I visit "/"
    And I click "Add a sack"
    Then I should see "Sacks of compost: 2"

  Scenario: A preview follows its field
    When I visit "/"
    And I fill in "Gate sign" with "Keep out"
    Then I should see "Your sign reads KEEP OUT"
    And I should not see "Your sign is blank"

  Scenario: A preview is not absent
    Must fail with: Your sign reads KEEP OUT
    When I visit "/"
    And I fill in "Gate sign" with "Keep out"
    Then I should not see "Your sign reads"

  Scenario: An enhanced form is sent without leaving the page
    When I visit "/notes"
    And I fill in "Title" with "Frost"
    And I click "Save"
    Then I should see "Saved Frost"
    And I should see "Notes written on this visit: 1"

  Scenario: An enhanced form that is refused
    Must fail with: A note needs a title
    When I visit "/notes"
    And I click "Save"
    Then I should not see "A note needs a title"

  Scenario: The router opens a page that loads its data
    Given "https://api.test/seeds" returns JSON:
      """
      [{"name": "Runner bean"}, {"name": "Leek"}]
      """
    When I visit "/"
    And I click "Seeds"
    Then I should see "Runner bean"
    And I should be on "/seeds"
    And the link "Back to where you were" should be visible

  Scenario: The router opens a page whose data does not come
    Must fail with: The seed list is unavailable
    Given "https://api.test/seeds" returns status 503
    When I visit "/"
    And I click "Seeds"
    Then I should not see "The seed list is unavailable"

  Scenario: A component is imported on a click
    When I visit "/"
    And I click "Show the calendar"
    Then I should see "Sow leeks in March."

  Scenario: A component that is still on its way is not absent
    Must fail with: Sowing calendar
    When I visit "/"
    And I click "Show the calendar"
    Then I should not see "Sowing calendar"

  Scenario: A member signs in and visits her plot
    When I visit "/sign-in"
    And I fill in "Name" with "Ada"
    And I fill in "Password" with "made-up"
    And I click "Sign in"
    And I visit "/plot"
    Then I should be on "/plot"
    And I should see "Plot 12 belongs to Ada"

  Scenario: A wrong password opens no plot
    Must fail with: /sign-in
    When I visit "/sign-in"
    And I fill in "Name" with "Ada"
    And I fill in "Password" with "a guess"
    And I click "Sign in"
    And I visit "/plot"
    Then I should be on "/plot"

  Scenario: A toast with no role comes and goes
    Given "POST https://api.test/bookings" returns status 201
    When I visit "/"
    And I click "Book the shed"
    Then I should see "The shed is yours"
    And I should not see "The shed is yours"

  Scenario: A toast that hides itself counts as seen
    Must fail with: Booking failed
    Given "POST https://api.test/bookings" returns status 500
    When I visit "/"
    And I click "Book the shed"
    Then I should not see "Booking failed"

  Scenario: A label ticks each second
    When I visit "/"
    And I check "Sprinkler"
    Then I should see "Watered for 3 s"

  Scenario: A label that ticks does not keep a check waiting for ever
    Must fail with: Watered for \d+ s
    When I visit "/"
    And I check "Sprinkler"
    Then I should not see "Watered for"
