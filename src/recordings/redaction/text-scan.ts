// Finds secrets in text that has no fields, such as a page, a script, a connection string or a console line.

import { percentDecode } from '../content/fields';
import { judgeValue, type Verdict } from './judge-value';
import { JWT } from './jwt';
import { type MessageContext, requestContext } from './message-context';
import { SECRET_NAME_PART, type SecretNames } from './secret-names';
import { isJumbled, isOpaque, isPasswordLike, isRandom, isSetting, isTemplate } from './value-traits';

export interface TextFinding {
  verdict: Verdict;
  /** Empty for a secret that shows by its own form what it is. */
  name: string;
  value: string;
  start: number;
  end: number;
}

// Every repeat has a bound, or a value of some megabytes would overflow the stack of the regular expression.

/** Credentials that show what they are, under any name. */
const SELF_EVIDENT = new RegExp(
  [
    JWT.source,
    '\\b(?:[sr]k_(?:live|test)_|gh[opsur]_|github_pat_|glpat-|xox[abp]-)[\\w-]{20,20000}',
    '-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[\\w+/=\\s\\\\]{16,20000}-----END [A-Z ]{0,20}PRIVATE KEY-----',
  ].join('|'),
  'g',
);
/** Text without any of these holds nothing that the patterns here would find. */
const MAY_HOLD_A_SECRET = /[:=]|<\/|eyJ|Bearer |[sr]k_|gh[opsur]_|github_pat_|glpat-|xox|-----/;

// In each pattern the first group is a name and the second its value.
const BEARER = /\b(Bearer) ([\w+/=.~-]{16,20000})/dg;
const IN_USER_INFO = /:\/\/([\w.%-]{0,80}):([^\s/"'<>\\]{1,200})@(?=[\w[])/dg;
const IN_URL = /(?:[?&]|&amp;|;(?=jsess)|^)([\w-]{3,60})=([\w+/.%~-][\w+/=.%~-]{7,20000})(?=[&#"'\\<>\s]|$)/dgm;
/** `Server=db;Password=…;` and `host=db password=…`, where the setting before it shows that this is no code. */
const IN_CONNECTION_STRING = [
  /=[^;="\n]{1,200}; ?(\w{0,20}(?:password|pwd|key|secret))=(?:["'{](?=[^;\n]{1,200}["'}](?:;|$)))?([^;"\n]{1,500}?)["'}]?(?=;|"|$)/dgim,
  /(?:^|")(password|pwd)=([^;"\n]{1,500});[\w ]{1,30}=/dgim,
  /\b(?:host|user|dbname|port)=\S{1,200} (password)='?((?<=')[^'\n]{1,200}|[^\s"']{1,200})/dg,
];
const XML_ELEMENT =
  /<(?:\w{1,20}:)?([\w-]{3,60})(?: [^<>]{0,200})?>(?:<!\[CDATA\[)?([^<>\s][^<>\n]{0,20000}?)(?:\]\]>)?<\/(?:\w{1,20}:)?\1>/dg;
/** JSON inside something else, attributes, hidden inputs and meta tags, and lines of YAML or of an `.env` file. */
const IN_DATA = [
  /"([\w-]{3,60})\\?"\s{0,3}:\s{0,3}\\?"([^"\\\s]{8,20000})/dg,
  /&quot;([\w-]{3,60})&quot;:\s?&quot;([^"&\s]{8,20000})/dg,
  / ([\w-]{3,60})="([^"<>\s]{8,20000})"(?=[ />])/dg,
  /\bname=["']?([\w[\]-]{3,60})["' ][^<>]{0,200}?\b(?:value|content)=["']([^"'<>]{8,20000})/dg,
  /\b(?:value|content)=["'](?=[^"'<>]{8,500}["'][^<>]{0,200}?\bname=["']?([\w[\]-]{3,60})["' >])([^"'<>]+)/dg,
  /^ {0,20}([\w-]{3,60})(?:: |=)([^\s"'.,;]{8,20000})\r?$/dgm,
];
/** A string in a script, a GraphQL query or a logged object. */
const IN_CODE = /(?<![\w-])([\w-]{3,60})\\?["']?\s{0,3}[:=]\s{0,3}\\?["'`]([^"'`\\\s][^"'`\\\n]{2,20000})\\?["'`]/dg;
const UNQUOTED = /(?<![\w-])([\w-]{3,60}) ?[:=] ?([\w+/=~-]{16,20000})(?![\w(])/dg;

/** How far a pattern reaches to either side of a name, not counting the rest of a long value. */
const REACH = 800;
const REST_OF_VALUE = /[^\s"'`<>]{0,20000}.{0,200}/sy;

/** Whether `scanText` could find anything in the text. */
export function isWorthScanning(text: string): boolean {
  return text.length >= 12 && MAY_HOLD_A_SECRET.test(text);
}

/** The secrets and doubtful values in a text, in order. Code is full of look-alikes, so a value must look the part. */
export function scanText(text: string, names: SecretNames, context: MessageContext): TextFinding[] {
  if (!isWorthScanning(text)) return [];
  const found: TextFinding[] = [];
  if (!names.isExempt(['token'])) {
    for (const { 0: value, index: start } of text.matchAll(SELF_EVIDENT)) {
      found.push({ verdict: 'secret', name: '', value, start, end: start + value.length });
    }
  }

  const search = (pattern: RegExp, part: Span, isSecret: Test, fixedName?: string) => {
    for (const { 1: written = '', 2: content = '', indices } of text.slice(...part).matchAll(pattern)) {
      const name = fixedName ?? written;
      const value = pattern === IN_URL || pattern === IN_USER_INFO ? percentDecode(content) : content;
      if (names.isExempt([name]) || !isSecret(name, value) || isTemplate(value)) continue;
      // Anyone can download a static file, so a look-alike in it counts only once the page sends it as a credential.
      const isPublic = context.isStatic && names.kindOf([name]) !== 'listed';
      if ((isPublic && !isOpaque(value)) || (!isRandom(value) && context.isTranslations())) continue;
      const start = part[0] + (indices?.[2]?.[0] ?? 0);
      found.push({ verdict: isPublic ? 'doubtful' : 'secret', name, value, start, end: start + content.length });
    }
  };
  const judged = (name: string, value: string, within = context) =>
    judgeValue({ kind: names.kindOf([name]), path: [name], value }, within) === 'secret';
  const certain = (looksThePart: (value: string) => boolean): Test => {
    return (name, value) => names.isCertain(name) && looksThePart(value) && judged(name, value);
  };

  const whole: Span = [0, text.length];
  search(BEARER, whole, (_, value) => !/^[a-z]+$/i.test(value) || isOpaque(value), 'authorization');
  search(IN_USER_INFO, whole, (_, value) => !isSetting(value) && !/^(pass|pwd|secret)$/i.test(value), 'password');
  search(IN_URL, whole, (name, value) => judged(name, value, requestContext()) && isPasswordLike(value));
  const isMarkup = /^\s*</.test(text);
  for (const part of names.hasListed || text.length < REACH ? [whole] : aroundSecretNames(text)) {
    for (const pattern of IN_CONNECTION_STRING) {
      search(pattern, part, (name, value) => names.isCertain(name) && !isSetting(value) && !isCode(value));
    }
    search(XML_ELEMENT, part, (name, value) => judged(name, value) && (isMarkup || isPasswordLike(value)));
    for (const pattern of IN_DATA) search(pattern, part, certain(isPasswordLike));
    search(IN_CODE, part, certain(context.side === 'request' ? Boolean : isOpaque));
    search(UNQUOTED, part, certain(isJumbled));
  }

  let covered = 0;
  const inOrder = found.sort((a, b) => a.start - b.start || b.end - a.end);
  return inOrder.filter(({ start, end }) => start >= covered && (covered = end));
}

type Span = [start: number, end: number];
type Test = (name: string, value: string) => boolean;

/** As in `a=1;password=form.password;`. */
function isCode(value: string): boolean {
  return /^[a-z_$]+(\.[a-z_$]+)+$|^[a-z_$][\w$.]*\(.*\)|^[a-z]$/i.test(value);
}

/** The stretches of a long text that are worth trying every pattern on. */
function aroundSecretNames(text: string): Span[] {
  const spans: Span[] = [];
  for (const { index } of text.matchAll(SECRET_NAME_PART)) {
    const last = spans.at(-1);
    if (last && index + REACH / 2 < last[1]) continue;
    REST_OF_VALUE.lastIndex = Math.min(index + REACH, text.length);
    REST_OF_VALUE.test(text);
    if (last && index - REACH <= last[1]) last[1] = REST_OF_VALUE.lastIndex;
    else spans.push([Math.max(index - REACH, 0), REST_OF_VALUE.lastIndex]);
  }
  return spans;
}
