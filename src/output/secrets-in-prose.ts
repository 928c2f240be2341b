// Finds the secrets that only messages and console lines have: under a name in free text, or cut short.

export interface SecretRules {
  /** The secrets that the traffic held. */
  knownSecrets(): string[];
  isSecretName(name: string): boolean;
  placeholderFor(value: string): string;
}

/** A name and what joins it to its value, as in `password: `, `"token":`, `\"token\":` and `secret=`. */
const NAME = /(?<![\w-])([a-z_][\w-]{1,60})(?:\\?["'])?( {0,3}(?::|=>?) {0,3}| )/gi;
/** It ends at its closing quote, or where it was cut short. */
const QUOTED_VALUE = /(\\?["'`])((?:\\.|.){0,5000}?)(?=\1|… \(|$)/my;
const BARE_VALUE = /((?:Bearer|Basic) )?([^\s,;&"'`(){}[\]<>]{1,5000})/y;
const NO_SECRET = /^(\s*|null|undefined|true|false|NaN|Object|Array|[*•]+|\d{1,2})$|_REDACTED_/;
/** Fewer characters of a secret could as well be something else. */
const SHORTEST_PART = 8;

/** Hides the value after a secret's name, as in `{password: "swordfish"}`, even if no request held it. */
export function hideNamedValues(text: string, rules: SecretRules): string {
  let result = '';
  let copied = 0;
  for (const { 0: lead, 1: name = '', 2: joint = '', index } of text.matchAll(NAME)) {
    if (index < copied || !rules.isSecretName(name)) continue;
    const found = valueAt(text, index + lead.length, name, joint);
    if (!found || NO_SECRET.test(found.value)) continue;
    result += text.slice(copied, found.start) + rules.placeholderFor(found.value);
    copied = found.start + found.value.length;
  }
  return result + text.slice(copied);
}

function valueAt(text: string, at: number, name: string, joint: string): { start: number; value: string } | undefined {
  QUOTED_VALUE.lastIndex = BARE_VALUE.lastIndex = at;
  const quoted = QUOTED_VALUE.exec(text);
  const [, lead = '', value = ''] = quoted ?? BARE_VALUE.exec(text) ?? [];
  const start = at + lead.length;
  // As in `console.log('password', value)`. Nothing but a space joins them, so the value must look the part.
  if (joint === ' ') return /^(?=.*\d)(?=.*[a-z])[^\s/]{6,}$/i.test(value) ? { start, value } : undefined;
  if (quoted || lead || joint === '=') return { start, value };
  // A label on a page, as in "Password: Required", or a sentence, as in "token: has expired".
  const isWord = /^[\p{L}\p{M}]+[.:!?]?$/u.test(value);
  const goesOn = /^ \p{L}/u.test(text.slice(start + value.length, start + value.length + 3));
  return isWord && (goesOn || /^[A-Z][a-z]/.test(name)) ? undefined : { start, value };
}

/**
 * Hides a known secret that stands in quotes on a line that also has a secret's name. This is for a password such as
 * "admin", which is too common a word to hide everywhere.
 */
export function hideQuotedSecrets(text: string, rules: SecretRules): string {
  if (!text.includes('"')) return text;
  const secrets = new Set(rules.knownSecrets());
  return text.replace(/^.+$/gm, (line) => {
    const hidden = line.replace(/"([^"]+)"/g, (quoted, value: string) =>
      secrets.has(value) ? `"${rules.placeholderFor(value)}"` : quoted,
    );
    if (hidden === line) return line;
    const words = line.replace(/"[^"]*"/g, ' ').match(/[\w-]{2,60}/g) ?? [];
    return words.some((word) => rules.isSecretName(word)) ? hidden : line;
  });
}

/** Hides the start of a known secret before a "…", and its end after one. */
export function hideCutSecrets(text: string, rules: SecretRules): string {
  const parts = text.split('…');
  if (parts.length === 1) return text;
  for (const secret of rules.knownSecrets().filter(({ length }) => length > SHORTEST_PART)) {
    const [head, tail] = [secret.slice(0, SHORTEST_PART), secret.slice(-SHORTEST_PART)];
    for (let cut = 1; cut < parts.length; cut++) {
      const [before = '', after = ''] = [parts[cut - 1], parts[cut]];
      const start = before.indexOf(head, before.length - secret.length + 1);
      if (start >= 0 && secret.startsWith(before.slice(start))) {
        parts[cut - 1] = before.slice(0, start) + rules.placeholderFor(secret);
      }
      const end = after.lastIndexOf(tail, secret.length - tail.length - 1) + tail.length;
      if (end >= tail.length && secret.endsWith(after.slice(0, end))) parts[cut] = after.slice(end);
    }
  }
  return parts.join('…');
}
