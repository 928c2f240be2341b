/** A feature of `count` scenarios. Each stubs the same URL its own way over HTTPS, and looks for the others' traces. */
export function rounds(count, lastStep = '') {
  return `
    @stubbed
    Feature: Rounds
      Scenario Outline: Round <n>
        Given the site "https://app.test" is served from "blank"
        And "https://api.test/round" returns:
          """
          200
          Cache-Control: max-age=31536000

          round <n>
          """
        And "https://api.test/round" is delayed by 50 ms
        When I visit "/"
        And I run the script:
          """
          window.found = [document.cookie, localStorage.length, sessionStorage.length];
          document.cookie = localStorage.a = sessionStorage.a = 'left=1';
          fetch('https://api.test/round').then((response) => response.text()).then((text) => (document.body.innerText = text));
          """
        Then I should not see "Blank page"
        And I should see "round <n>"
        And window.found should equal ["", 0, 0]
        And "https://api.test/round" should have been requested 1 time
        ${lastStep}

        Examples:
          | n |
          ${Array.from({ length: count }, (_, n) => `| ${n + 1} |`).join('\n')}`;
}
