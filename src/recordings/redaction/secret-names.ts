// What the name of a field, header or cookie suggests about its value. `judge-value.ts` weighs that with the rest.

import { obtain } from '../../util/collections';
import { fieldNamed, keysOf } from '../content/fields';
import { passwordWordIn, unaccented } from './password-words';

/**
 * - `listed`: the option `redact` names it.
 * - `password`: people choose such a value, so it may read like words.
 * - `code`: a short one-time or security code. `pin` is one that counts only if it is digits.
 * - `token`: a machine makes such a value.
 * - `ambiguous`: a name such as `key` or `session`, which holds a secret only sometimes.
 */
export type NameKind = 'listed' | 'password' | 'code' | 'pin' | 'token' | 'ambiguous' | 'ordinary';

const PASSWORD =
  'password|passwd|passphrase|(pass|seed|recovery|secret) phrase|secret|(^| )(pwd?|psk)|(db|user|smtp|admin|wifi) pass|^pass';
const CODE =
  'passcode|(^| )(t?otp|cv[vc])( code)?|(verification|security|mfa|2 ?fa|one time|recovery|backup|sms) ?codes?';
const TOKEN =
  'token|authorization|jwt|sess(ion)? ?id|(api|access|secret|private|subscription|auth|app|account|license) ?key|(^| )[cx]srf';
/** Words that may follow the noun, in its name or as a field under it. */
const DETAIL = '(value|raw|string|text|plain|hash|confirmation|confirm|again|repeat|old|new|current|first|second)';
const endingIn = (nouns: string) => new RegExp(`(${nouns})( (${DETAIL}|(v )?\\d+))?$`);
const KINDS: [NameKind, RegExp][] = [
  ['password', endingIn(PASSWORD)],
  ['code', endingIn(CODE)],
  ['pin', endingIn('(^| )pin( code)?')],
  ['token', endingIn(TOKEN)],
];
const AMBIGUOUS = new RegExp(
  `(${PASSWORD}|${TOKEN})s?( |$)|(^| )(\\w*keys?|auth|authentication|sig|signature|hmac|session|sid|appid|bearer|` +
    'credentials?|pass|mnemonic|verifier|assertion|session state|saml ?response|auth ?codes?)$',
);
const IS_DETAIL = new RegExp(`^${DETAIL}$`);
const ABOUT_A_SECRET = /^(is|has|show|hide|use|requires?|forgot|invalid|design|total|max|min|num) | per /;
const PUBLIC_KEY = /(public|cache|surrogate|sort|partition|row|object|foreign|translation) ?keys?$/;
const SESSION_COOKIE = /sess|sid( |$)|token|auth(?!or(?!i))|jwt|[cx]srf|remember|secret|(^| |api)key( |$)/;

/** Finds the places in a long text where a name of the first five kinds may stand. */
export const SECRET_NAME_PART =
  /pass|phrase|mnemonic|secret|token|authorization|jwt|sess|[ipthse][_-]?key|[cx]srf|otp|cv[vc]|pwd?\b|psk|kennwort|wachtwoord|senha|contrase/gi;

/** The words of a name: `wifiPassword2` gives "wifi password 2". */
export function wordsOf(name: string): string {
  return unaccented(name.slice(-100).replace(/(\p{Ll})([\p{Lu}\d])/gu, '$1 $2'))
    .replace(/[^\p{L}\d]+/gu, ' ')
    .trim();
}

function kindOfName(name: string): NameKind {
  const words = wordsOf(name);
  // Other languages may put the noun first, so there its place in the name says nothing.
  const isForeignPassword = !/^(password|passwd|passphrase)$/.test(passwordWordIn(words) ?? 'password');
  const kind = KINDS.find(([, pattern]) => pattern.test(words))?.[0] ?? (isForeignPassword ? 'password' : undefined);
  if (kind) return ABOUT_A_SECRET.test(words) ? 'ambiguous' : kind;
  return AMBIGUOUS.test(words) && !PUBLIC_KEY.test(words) ? 'ambiguous' : 'ordinary';
}

function kindUnder(parent: string, name: string): NameKind {
  if (IS_DETAIL.test(name)) return kindOfName(parent);
  const holdsSecrets =
    /^(secrets|credentials)$/i.test(parent) ||
    (/^(access|refresh)$/.test(name) && kindOfName(parent) !== 'ordinary') ||
    (name === 'id' && /^(session|token)$/i.test(parent));
  const kind = kindOfName(name);
  return holdsSecrets && kind === 'ordinary' ? 'ambiguous' : kind;
}

/** The keys of a path that are names, and not places in a list. */
export function namesIn(path: string[]): string[] {
  return keysOf(path).filter((key) => !/^\d+$/.test(key));
}

/** Whether a value at this path is so short, or so human, that a digest of it would help to guess it. */
export function isGuessable(path: string[]): boolean {
  return keysOf(path).some((key) => ['password', 'code', 'pin'].includes(kindOfName(key)));
}

/** Sorts names into kinds, by the built-in rules and the option `redact`. */
export class SecretNames {
  /** Whether the option `redact` adds any name. */
  readonly hasListed: boolean;
  /** Whether the option `redact` exempts the path. */
  readonly isExempt: (path: string[]) => boolean;
  readonly #isListed: (path: string[]) => boolean;
  readonly #kinds = new Map<string, Map<string, NameKind>>();

  constructor(redact: string[]) {
    const listed = redact.filter((name) => !name.startsWith('!'));
    this.hasListed = listed.length > 0;
    this.#isListed = fieldNamed(listed);
    this.isExempt = fieldNamed(redact.filter((name) => name.startsWith('!')).map((name) => name.slice(1)));
  }

  /** The kind of the field or header at a path. */
  kindOf(path: string[]): NameKind {
    if (this.isExempt(path)) return 'ordinary';
    if (this.#isListed(path)) return 'listed';
    const names = namesIn(path);
    return this.#builtInKind(names.at(-1) ?? '', names.at(-2) ?? '');
  }

  /** A quick test for the many values of a large JSON document. False only if `kindOf` would say `ordinary`. */
  mayBeSecret(keys: readonly (string | number)[]): boolean {
    let name: string | undefined;
    let parent = '';
    for (let at = keys.length - 1; at >= 0 && !parent; at--) {
      const key = keys[at];
      if (typeof key !== 'string') continue;
      // A form's `user[password]` as a key, or a list written as an object.
      if (key.endsWith(']') || key < 'A') return this.kindOf(keys.map(String)) !== 'ordinary';
      if (name === undefined) name = key;
      else parent = key;
    }
    return this.#builtInKind(name ?? '', parent) !== 'ordinary' || (this.hasListed && this.#isListed(keys.map(String)));
  }

  /** Whether a name is that of a secret, and not only sometimes. */
  isCertain(name: string): boolean {
    return !['ordinary', 'ambiguous'].includes(this.kindOf([name]));
  }

  /** Like `kindOf`, for a cookie. `undefined` if the option `redact` exempts it. */
  kindOfCookie(name: string): NameKind | undefined {
    if (this.isExempt([name]) || this.isExempt(['cookie'])) return undefined;
    if (this.#isListed(['cookie'])) return 'listed';
    const kind = this.kindOf([name]);
    const words = wordsOf(name);
    if ((kind !== 'ordinary' && kind !== 'ambiguous') || !SESSION_COOKIE.test(words)) return kind;
    // The last word says what a cookie holds: `session_theme` is a theme, and `app_session` a session.
    return SESSION_COOKIE.test(words.replace(/( (id|me|v|\d+))+$/, '').replace(/.* /, '')) ? 'token' : 'ambiguous';
  }

  #builtInKind(name: string, parent: string): NameKind {
    const byName = obtain(this.#kinds, parent, () => new Map<string, NameKind>());
    return obtain(byName, name, () => kindUnder(parent, name));
  }
}
