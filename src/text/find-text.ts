// Finds a text or a pattern in what a page shows. The code in the page imports this file too.

export interface TextPattern {
  source: string;
  flags: string;
}

export type SoughtText = string | TextPattern;

/** What a pattern matches in the whole text, or else in one of its blocks, to which `^` and `$` then refer. */
export function matchIn(blocks: string[], { source, flags }: TextPattern): string | undefined {
  const pattern = new RegExp(source, flags);
  for (const text of [blocks.join(' '), ...blocks]) {
    const match = pattern.exec(text);
    if (match) return match[0];
  }
  return undefined;
}

/** The pattern that a quoted text was probably meant as, since the cells of tables take one after a `~`. */
export function patternMeantBy(text: string): TextPattern | undefined {
  if (!/^~.*(\\[dswDSWb]|[.\])][*+?]|\.\{|[$^|])/s.test(text)) return undefined;
  try {
    const { source, flags } = new RegExp(text.slice(1));
    return { source, flags };
  } catch {
    return undefined;
  }
}

/** Where a text is found only as a piece of a number, as "3 items" is in "13 items": the whole of that. */
export function longerNumberFor(shown: string, text: string): string | undefined {
  let longer: string | undefined;
  for (let at = shown.indexOf(text); at >= 0; at = shown.indexOf(text, at + 1)) {
    const before = /^\d/.test(text) ? /(\d[.,]?)*$/.exec(shown.slice(Math.max(0, at - 30), at))?.[0] : '';
    const after = /\d$/.test(text) ? /^([.,]?\d)*/.exec(shown.slice(at + text.length, at + text.length + 30))?.[0] : '';
    if (!before && !after) return undefined;
    longer ??= `${before}${text}${after}`;
  }
  return longer;
}
