// Makes text from a page, a server or a file safe to print.

/** Control characters other than line feed and tab, and the marks that reverse the order of the text after them. */
const CONTROLS = /[^\P{Cc}\n\t]|[\u202A-\u202E\u2066-\u2069]/gu;

/** The text with "�" for each character that a terminal or a report would obey instead of showing. */
export function plainText(text: string): string {
  return text.replaceAll('\r\n', '\n').replace(CONTROLS, '\uFFFD');
}
