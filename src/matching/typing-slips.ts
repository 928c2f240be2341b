// Recognises a part of a target that misses a request only because of how it was typed, and says what to write.
// Each function is asked only about a part that does not match, and gives `undefined` if it truly differs.
import { describeLookalike, plainSpellingFor } from '../text/lookalikes';
import { stepString, truncate } from '../text/quote';
import { canonical, readable } from './percent';
import { wildcards } from './wildcards';

/** How routers, API docs and templates write a part that varies: `:id`, `{id}`, `{{id}}`, `${id}`, `<id>`, `[id]`. */
const PLACEHOLDER =
  /(?<=^|[/.-]):[a-z_]\w*|\$?\{\{? ?[a-z_][\w.-]* ?\}\}?|<[a-z_][\w:-]*>|(?<=^|\/)\[[.\w-]*[a-z]\w*\](?=\/|$)/gi;
const REGEXP_SYNTAX = /\.[*+]|\\[dwS]|\[[^\]]+\][*+]/;

/** For a value that is compared whole, or with `isPart`, searched for. */
export function slipInText(typed: string | RegExp, actual: string, { isPart = false } = {}): string | undefined {
  const source = typeof typed === 'string' ? typed : typed.source;
  const plain = plainSpellingFor(source);
  const [wanted, found] = [plain(source), plain(actual)];
  if (wanted === source && found === actual) return undefined;
  const fits =
    typeof typed !== 'string' ? finds(wanted, found, typed.flags) : isPart ? found.includes(wanted) : found === wanted;
  if (!fits) return undefined;
  const why = describeLookalike(source, actual);
  return `${why} Write it as it was sent: ${truncate(actual)}`;
}

/** For the value of a row, which may also have been given a wildcard. */
export function slipInValue(typed: string | RegExp, actual: string): string | undefined {
  if (typed === '*') return 'In a row, * is no wildcard. To match any value, write ~.*';
  return slipInText(typed, actual);
}

/** For the host of a target's URL, as `URL` spells it. */
export function slipInHost(typed: string, actual: string): string | undefined {
  return slipOfPlaceholder(typed, (starred) => wildcards(starred, '.')(actual));
}

/** `typed` is the path as it was written, and `actual` the request's in its canonical form. */
export function slipInPath(typed: string, actual: string): string | undefined {
  const path = readable(actual);
  const plain = plainSpellingFor(typed);
  const decoded = (text: string) => readable(canonical(Buffer.from(text).toString('latin1')));
  const fits = (pattern: string) => wildcards(pattern, '/', (text) => plain(decoded(text)))(plain(path));
  if (fits(typed)) return `${describeLookalike(decoded(typed), path)} Write the path as it was sent: ${path}`;
  if (REGEXP_SYNTAX.test(typed) && finds(`^${typed.replace(/\$?$/, '$')}`, path)) {
    return `A regular expression needs a ~ before it: ${stepString(`~${typed}`)}`;
  }
  return slipOfPlaceholder(typed, fits);
}

/**
 * For one parameter of a target's query, given the values that the request has for it. `written` is the query as it was
 * typed: a sign that was percent-encoded there is meant as itself.
 */
export function slipInParameter(name: string, typed: string, values: string[], written: string): string | undefined {
  const starred = typed.replace(PLACEHOLDER, '*').replace(/\.[*+]|\\[dw][*+]/g, '*');
  if (!starred.includes('*') || !/[*:{<[\\+]/.test(written))
    return values.map((value) => slipInText(typed, value)).find(Boolean);
  if (!values.some(wildcards(starred.replace(/\*+/g, '**'), '/'))) return undefined;
  const expression = starred.replace(/[$()+.?[\\\]^{|}]/g, '\\$&').replace(/\*+/g, '.*');
  return (
    `In a query, ${typed.includes('*') ? '*' : typed} is no wildcard. Leave ${name} out to match any value, ` +
    `or give a remote the row | query ${name} | ~^${expression}$ |`
  );
}

/** For a regular expression, which is searched for in the URL as it was sent. */
export function slipInUrlExpression(expression: RegExp, href: string): string | undefined {
  const decoded = readable(canonical(href, '/?&=#'));
  if (decoded !== href && decoded.search(expression) >= 0) {
    return `A regular expression is searched for in the percent-encoded URL: ${truncate(href)}`;
  }
  return slipInText(expression, decoded);
}

function slipOfPlaceholder(typed: string, fits: (starred: string) => boolean): string | undefined {
  const [placeholder] = typed.match(PLACEHOLDER) ?? [];
  const starred = typed.replace(PLACEHOLDER, '*');
  if (!placeholder || !fits(starred)) return undefined;
  return `In a target, ${placeholder} is plain text. For a part that varies, write a star: ${starred}`;
}

function finds(source: string, text: string, flags = ''): boolean {
  try {
    return text.search(new RegExp(source, flags)) >= 0;
  } catch {
    return false;
  }
}
