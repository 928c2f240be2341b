import { percentDecode } from '../content/fields';
import { JWT } from './jwt';
import { isJumbled, isOpaque, isPasswordLike } from './value-traits';
import type { SecretNames, Side } from './secret-names';

// Every repeat has a bound, or a value of some megabytes would overflow the stack of the regular expression.

/** Credentials that show what they are, under any name. */
const SELF_EVIDENT = new RegExp(
  [
    JWT.source,
    '(?<=\\bBearer )[\\w+/=.~-]{16,20000}',
    '\\b(?:[sr]k_(?:live|test)_|gh[opsur]_|github_pat_|glpat-|xox[abp]-)[\\w-]{20,20000}',
    '-----BEGIN [A-Z ]{0,20}PRIVATE KEY-----[\\w+/=\\s\\\\]{16,20000}-----END [A-Z ]{0,20}PRIVATE KEY-----',
  ].join('|'),
  'g',
);
const IN_USER_INFO = /:\/\/([\w.%-]{0,80}):([^\s/@"'<>\\]{4,200})@/g;
const IN_URL = /(?:[?&]|&amp;|;(?=jsess)|^)([\w-]{3,60})=([\w+/.%~-][\w+/=.%~-]{7,20000})(?=[&#"'\\<>\s]|$)/gm;
const XML_ELEMENT =
  /<(?:\w{1,20}:)?([\w-]{3,60})(?: [^<>]{0,200})?>(?:<!\[CDATA\[)?([^<>\s]{1,20000}?)(?:\]\]>)?<\/(?:\w{1,20}:)?\1>/g;
/** JSON inside something else, attributes, hidden inputs and meta tags, and lines of YAML. */
const IN_DATA = [
  /"([\w-]{3,60})\\?"\s{0,3}:\s{0,3}\\?"([^"\\\s]{8,20000})/g,
  /&quot;([\w-]{3,60})&quot;:\s?&quot;([^"&\s]{8,20000})/g,
  / ([\w-]{3,60})="([^"<>\s]{8,20000})"(?=[ />])/g,
  /\bname=["']?([\w[\]-]{3,60})["' ][^<>]{0,200}?\b(?:value|content)=["']([^"'<>]{8,20000})/g,
  /\b(?:value|content)=["'](?=[^"'<>]{8,500}["'][^<>]{0,200}?\bname=["']?([\w[\]-]{3,60})["' >])([^"'<>]+)/g,
  /^ {0,20}([\w-]{3,60}): ([^\s"'.,;]{8,20000})\r?$/gm,
];
/** A string in a script or a GraphQL query. */
const IN_CODE = /(?<![\w-])([\w-]{3,60})\\?["']?\s{0,3}[:=]\s{0,3}\\?["'`]([^"'`\\\s]{4,20000})\\?["'`]/g;
const UNQUOTED = /(?<![\w-])([\w-]{3,60}) ?[:=] ?([\w+/=~-]{16,20000})(?![\w(])/g;

interface Sighting {
  value: string;
  start: number;
}

/** The secrets in text that has no fields, such as a page or a script. Code is full of look-alikes, so values count too. */
export function* secretsInText(text: string, names: SecretNames, side: Side): Iterable<Sighting> {
  if (text.length < 16) return;
  for (const { 0: value, index } of text.matchAll(SELF_EVIDENT)) {
    if (names.isSecret(['token'], value)) yield { value, start: index };
  }
  // A bare "key" in a script is seldom a secret, and a changed script fails its integrity check.
  const certain = (isLikely: (value: string) => boolean) => (name: string, value: string) =>
    names.isCertain(name) && isLikely(value) && names.isSecret([name], value, side);
  const isMarkup = /^\s*</.test(text);
  const searches: [RegExp, (name: string, value: string) => boolean][] = [
    [IN_USER_INFO, (_, value) => isPasswordLike(value)],
    [IN_URL, (name, value) => names.isSecret([name], value) && isPasswordLike(value)],
    [XML_ELEMENT, (name, value) => names.isSecret([name], value, side) && (isMarkup || isPasswordLike(value))],
    ...IN_DATA.map((pattern): (typeof searches)[number] => [pattern, certain(isPasswordLike)]),
    [IN_CODE, certain(side === 'request' ? Boolean : isOpaque)],
    [UNQUOTED, certain(isJumbled)],
  ];
  for (const [pattern, isSecret] of searches) {
    for (const { 0: match, 1: name = '', 2: written = '', index } of text.matchAll(pattern)) {
      if (!isSecret(name, written)) continue;
      const value = pattern === IN_URL || pattern === IN_USER_INFO ? percentDecode(written) : written;
      yield { value, start: index + match.indexOf(written, match.indexOf(name) + name.length) };
    }
  }
}
