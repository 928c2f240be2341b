import { obtain } from '../../util/collections';
import { fieldNamed, keysOf } from '../content/fields';
import { isBlank } from '../placeholders';
import { isOpaque, isReadable, isUuid } from './value-traits';

/** Pages send secrets under their names. Services also use such names for labels, links and settings. */
export type Side = 'request' | 'response';

/** With `doubtful`, the value decides. */
type Verdict = 'secret' | 'doubtful' | 'ordinary';

const PASSWORD = /password|passwd|passphrase|passcode|(^| )(pwd?|pass|otp|cv[vc])( \d+)?$/;
const NOUN =
  '(token|secret|password|passwd|passphrase|passcode|authorization|jwt|sess(ion)? ?id|' +
  '(api|access|secret|private|subscription|auth|app|license) ?key|(^| )(pwd?|otp|cv[vc]|csrf|xsrf))';
/** Words that may follow the noun, in its name or as a field under it. */
const DETAIL = '(value|raw|string|text|plain|hash|confirmation|confirm|again|repeat|old|new|current|first|second)';
const SECRET = new RegExp(`(${NOUN}|^pass)( (${DETAIL}|(v )?\\d+))?$`);
const DOUBTFUL = new RegExp(
  `${NOUN}s?( |$)|(^| )(\\w*keys?|auth|authentication|sig|signature|hmac|session|sid|appid|bearer|credentials?|pass|` +
    'verifier|assertion|saml ?response|(auth|mfa|recovery|backup) ?codes?)$',
);
const IS_DETAIL = new RegExp(`^${DETAIL}$`);
const ABOUT_A_SECRET = /^(is|has|show|hide|use|requires?|forgot|invalid|design|total|max|min|num) | per /;
const PUBLIC_KEY = /(public|cache|surrogate|sort|partition|row|object|foreign|translation) ?keys?$/;
const SESSION_COOKIE = /sess|sid( |$)|token|auth(?!or(?!i))|jwt|[cx]srf|remember|secret|(^| |api)key( |$)/;
const HOLDS_MESSAGES = /error|message|label|validation|translation|i18n|hint|placeholder/i;

function words(name: string): string {
  return name
    .slice(-100)
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
}

function judge(name: string): Verdict {
  const text = words(name);
  if (SECRET.test(text)) return ABOUT_A_SECRET.test(text) ? 'doubtful' : 'secret';
  return DOUBTFUL.test(text) && !PUBLIC_KEY.test(text) ? 'doubtful' : 'ordinary';
}

function judgeUnder(parent: string, name: string): Verdict {
  if (IS_DETAIL.test(name)) return judge(parent);
  const holdsSecrets =
    /^(secrets|credentials)$/i.test(parent) ||
    (/^(access|refresh)$/.test(name) && judge(parent) !== 'ordinary') ||
    (name === 'id' && /^(session|token)$/i.test(parent));
  const verdict = judge(name);
  return holdsSecrets && verdict === 'ordinary' ? 'doubtful' : verdict;
}

export function isPassword(path: string[]): boolean {
  return keysOf(path).some((key) => PASSWORD.test(words(key)));
}

/** Decides what is a secret, by the built-in names and those of the option `redact`. */
export class SecretNames {
  readonly #isAdded: (path: string[]) => boolean;
  readonly isExempt: (path: string[]) => boolean;
  readonly #verdicts = new Map<string, Map<string, Verdict>>();

  constructor(redact: string[]) {
    this.#isAdded = fieldNamed(redact.filter((name) => !name.startsWith('!')));
    this.isExempt = fieldNamed(redact.filter((name) => name.startsWith('!')).map((name) => name.slice(1)));
  }

  isSecret(path: string[], value: string, side: Side = 'request'): boolean {
    if (this.isExempt(path)) return false;
    if (this.#isAdded(path)) return !isBlank(value);
    const keys = keysOf(path).filter((key) => !/^\d+$/.test(key));
    const name = keys.at(-1) ?? '';
    const verdict = this.#judge(name, keys.at(-2) ?? '');
    if (verdict === 'ordinary' || isBlank(value)) return false;
    if (side === 'request') return verdict === 'secret' || isOpaque(value);
    // Rows of data have UUIDs for keys.
    if (verdict === 'doubtful') return isOpaque(value) && !(name === 'key' && isUuid(value));
    const isMessage = value.includes(' ') && keys.slice(0, -1).some((key) => HOLDS_MESSAGES.test(key));
    return !isMessage && !isReadable(value);
  }

  /** Whether a name alone makes its value a secret. */
  isCertain(name: string): boolean {
    return this.#isAdded([name]) || this.#judge(name, '') === 'secret';
  }

  isSecretCookie(name: string, value: string, httpOnly: boolean): boolean {
    if (this.isExempt([name]) || this.isExempt(['cookie']) || isBlank(value)) return false;
    if (this.#isAdded([name]) || this.#isAdded(['cookie']) || SESSION_COOKIE.test(words(name))) return true;
    if (httpOnly || /login|logged|identity/i.test(name)) return value.length >= 12;
    return this.isSecret([name], value) || (isOpaque(value) && !isUuid(value));
  }

  #judge(name: string, parent: string): Verdict {
    const byName = obtain(this.#verdicts, parent, () => new Map<string, Verdict>());
    return obtain(byName, name, () => judgeUnder(parent, name));
  }
}
