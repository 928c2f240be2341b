// Compares paths and queries however they are percent-encoded.

/**
 * One spelling for all the ways to percent-encode the same bytes: each byte as a character, except that a percent sign
 * and the characters in `reserved` stay escaped, since an escaped slash is not a slash.
 */
export function canonical(encoded: string, reserved = '/'): string {
  if (!encoded.includes('%')) return encoded;
  return encoded.replace(/%([0-9a-f]{2})?/gi, (_, hex: string | undefined = '25') => {
    const character = String.fromCharCode(parseInt(hex, 16));
    return character === '%' || reserved.includes(character) ? `%${hex.toUpperCase()}` : character;
  });
}

/** A query as canonical `name=value` pairs. */
export function queryPairs(search: string): string[] {
  if (search.length <= 1) return [];
  return search
    .slice(1)
    .split('&')
    .filter(Boolean)
    .map((pair) => {
      const [name = '', ...value] = pair.replaceAll('+', ' ').split('=');
      return `${canonical(name, '=')}=${canonical(value.join('='), '')}`;
    });
}

/** Canonical text as a person reads it. */
export function readable(text: string): string {
  return Buffer.from(text, 'latin1').toString();
}
