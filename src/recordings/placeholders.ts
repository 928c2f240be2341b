// The texts and numbers that stand in a recording in the place of secrets.

import type { Entry } from './entry';

/**
 * An `ISSUED` secret came from the service, so on replay the page holds its placeholder and must send exactly that.
 * A `SENT` one is the page's own, so on replay the real value stands where the placeholder is.
 */
export type SecretKind = 'ISSUED' | 'SENT';

export const PLACEHOLDER = /_REDACTED_(?:ISSUED|SENT)_(\d+)_/g;
export const SENT_PLACEHOLDER = /(_REDACTED_SENT_\d+_)/g;

/** The placeholder of the secret with this number. */
export function placeholder(kind: SecretKind, number: number): string {
  return `_REDACTED_${kind}_${number}_`;
}

/** Like `placeholder`, for a secret that is a JSON number and so must stay one. */
export function numberPlaceholder(kind: SecretKind, number: number): string {
  return `${kind === 'SENT' ? 999_001 : 999_002}${String(number).padStart(5, '0')}`;
}

export const NUMBER_PLACEHOLDER = /\b99900[12](\d{5})\b/g;
export const SENT_NUMBER_PLACEHOLDER = /\b999001\d{5}\b/g;

/** Whether the text holds a placeholder that is not a number. */
export function hasPlaceholder(text: string | Buffer): boolean {
  return text.includes('_REDACTED_');
}

/** Whether the text holds the placeholder of one of the page's own secrets. */
export function hasSentPlaceholder(text: string | Buffer): boolean {
  return text.includes('_REDACTED_SENT_');
}

/** The placeholders in a request or a response. */
export function placeholdersIn(message: { url?: string; headers: object; body: Buffer }): string[] {
  const body = hasPlaceholder(message.body) ? message.body.toString('latin1') : '';
  return `${message.url} ${JSON.stringify(message.headers)} ${body}`.match(PLACEHOLDER) ?? [];
}

/** The placeholders in an entry. */
export function placeholdersOf({ request, response }: Entry): string[] {
  return [...placeholdersIn(request), ...placeholdersIn(response)];
}

/** What stands in `text` for each `SENT` placeholder of `template`, or `undefined` if the rest of them differs. */
export function fillings(template: string, text: string): [placeholder: string, value: string][] | undefined {
  const [lead = '', ...rest] = template.split(SENT_PLACEHOLDER);
  if (!text.startsWith(lead)) return undefined;
  const found: [string, string][] = [];
  let at = lead.length;
  for (let index = 0; index < rest.length; index += 2) {
    const after = rest[index + 1] ?? '';
    const end = index + 2 === rest.length ? text.length - after.length : text.indexOf(after, at + 1);
    if (end <= at || !text.startsWith(after, end) || isBlank(text.slice(at, end))) return undefined;
    found.push([rest[index] ?? '', text.slice(at, end)]);
    at = end + after.length;
  }
  return at === text.length ? found : undefined;
}

/** What a page sends, or a service answers, where there is no secret. */
export function isBlank(value: string): boolean {
  return /^(\s*|null|undefined|true|false|none|deleted|NaN|\[object Object\]|[*•]+|-?\d|""|\{\}|\[\])$/i.test(value);
}
