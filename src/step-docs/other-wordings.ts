// Wordings that people know from other tools, each with the shipped wording that means the same.

/** In these patterns, `"…"` stands for a quoted argument, and `…` for whatever comes before or after. */
const WORDINGS: [written: string, shipped: string][] = [
  ['I (?:go to|navigate to|browse to|open(?: the page)?) ("(?:/|https?:)[^"]*")', 'I visit $1'],
  ['I (?:type|enter|write) "…" (?:in|into)(?: the)? "…"(?: field| input| box)?', 'I fill in $2 with $1'],
  ['I fill in "…" for "…"', 'I fill in $2 with $1'],
  ['I (?:select|choose|pick) "…" in(?: the)? "…" (?:list|dropdown|select)', 'I select $1 from $2'],
  ['I press(?: the)? "…" (?:button|link)', 'I click $1'],
  ['I (?:follow|tap|tap on) "…"', 'I click $1'],
  ['I (?:upload|attach)(?: the)?(?: file)? "…" (?:to|in|into) …', 'I attach fixture $1 to $2'],
  ['I drag and drop …', 'I drag $1'],
  ['I wait(?: for)? ([\\d.]+ \\w+)', '$1 pass'],
  ['(.*see)(?: the)? (?:text|message) …', '$1 $2'],
  ['(I should see \\d+) "…"(?: elements| items| rows)?', '$1 of $2'],
  ['the (?:url|address|path) should be "…"', 'I should be on $1'],
  ['the page title …', 'the title $1'],
  ['… should be (?:hidden|invisible|gone)', '$1 should not be visible'],
  ['… should be unchecked', '$1 should not be checked'],
  ['the page should (not )?(?:contain|show) "…"', 'I should $1see $2'],
  ['(window\\S+) (?:should be|is) ((?:[[{"\\d-]|true|false|null).*)', '$1 should equal $2'],
  ['… (?:returns|responds with)(?: an?)?(?: status)?(?: code)? (\\d{3})', '$1 returns status $2'],
  ['… responds with …', '$1 returns $2'],
  ['… does not respond', '$1 never responds'],
  ['… (?:requested|called) once', '$1 requested 1 time'],
  ['… (?:requested|called) twice', '$1 requested 2 times'],
];

export const OTHER_WORDINGS: [written: RegExp, shipped: string][] = WORDINGS.map(([written, shipped]) => [
  new RegExp(`^${written.replaceAll('"…"', '("[^"]*")').replaceAll('…', '(.+)')}$`, 'i'),
  shipped,
]);
