// The languages that Chromium tells pages and servers of.

/** `de-DE` gives `de-DE,de`: a browser that is set to a region's language accepts the language at large too. */
export function acceptedLanguages(language: string): string {
  return [...new Set([language, language.replace(/-.*/, '')])].join(',');
}
