import type { Entry } from './entry';

/**
 * An `ISSUED` secret came from the service, so on replay the page holds its placeholder and must send exactly that.
 * A `SENT` one is the page's own, so on replay the real value stands where the placeholder is.
 */
export type SecretKind = 'ISSUED' | 'SENT';

export const PLACEHOLDER = /_REDACTED_(?:ISSUED|SENT)_(\d+)_/g;
export const SENT_PLACEHOLDER = /(_REDACTED_SENT_\d+_)/g;

export function placeholder(kind: SecretKind, number: number): string {
  return `_REDACTED_${kind}_${number}_`;
}

export function hasPlaceholder(text: string | Buffer): boolean {
  return text.includes('_REDACTED_');
}

export function hasSentPlaceholder(text: string | Buffer): boolean {
  return text.includes('_REDACTED_SENT_');
}

/** The placeholders in a request or a response. */
export function placeholdersIn(message: { url?: string; headers: object; body: Buffer }): string[] {
  const body = hasPlaceholder(message.body) ? message.body.toString('latin1') : '';
  return `${message.url} ${JSON.stringify(message.headers)} ${body}`.match(PLACEHOLDER) ?? [];
}

export function placeholdersOf({ request, response }: Entry): string[] {
  return [...placeholdersIn(request), ...placeholdersIn(response)];
}

/** What stands in `text` for each `SENT` placeholder of `template`, or nothing if the rest of them differs. */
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
