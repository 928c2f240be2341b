import { fieldNamed, keysOf } from '../fields';
import { isBlank } from '../placeholders';

const PASSWORD = /(password|passwd|passphrase|passcode|(^| )(pwd|pass)$)/;
const SECRET = new RegExp(
  '(token|secret|password|passwd|passphrase|passcode|authorization|jwt|sess(ion)? ?id|' +
    '(api|access|secret|private|subscription|auth|app|license) ?key|(^| )(pwd|csrf|xsrf))' +
    '( (value|string|confirmation|confirm|again|repeat|old|new|current|\\d+))?$',
);
/** These name a secret as often as not, so the value decides. */
const DOUBTFUL =
  /(^| )(key|auth|sig|signature|session|sid|appid|bearer|credentials?|code verifier|pass|\w*(tokens|secrets|keys))$/;
const SESSION_COOKIE = /sess|sid$|^sid|token|auth|jwt|[cx]srf|remember|login|identity|secret|key/i;
const HOLDS_MESSAGES = /error|message|label|validation|translation|i18n|hint|placeholder/i;

function words(name: string): string {
  return name
    .replace(/([a-z])([A-Z\d])/g, '$1 $2')
    .replace(/[^a-z\d]+/gi, ' ')
    .trim()
    .toLowerCase();
}

/** Whether a value looks machine-made. */
export function isOpaque(value: string): boolean {
  return /^[\w+/=.:%~-]{16,}$/.test(value) && /[a-z]\d+[a-z]/i.test(value) && !value.includes('://');
}

export function isPassword(path: string[]): boolean {
  return keysOf(path).some((key) => PASSWORD.test(words(key)));
}

/** Decides what is a secret, by the built-in names and those of the option `redact`. */
export class SecretNames {
  readonly #isAdded: (path: string[]) => boolean;
  readonly isExempt: (path: string[]) => boolean;
  readonly #verdicts = new Map<string, 'secret' | 'doubtful' | 'ordinary'>();

  constructor(redact: string[]) {
    this.#isAdded = fieldNamed(redact.filter((name) => !name.startsWith('!')));
    this.isExempt = fieldNamed(redact.filter((name) => name.startsWith('!')).map((name) => name.slice(1)));
  }

  isSecret(path: string[], value: string): boolean {
    if (this.isExempt(path) || isBlank(value)) return false;
    if (this.#isAdded(path)) return true;
    const keys = keysOf(path).filter((key) => !/^\d+$/.test(key));
    const [name = '', parent = ''] = keys.toReversed();
    const verdict = this.#judge(/^(value|raw)$/.test(name) && parent ? parent : name);
    if (verdict !== 'secret') return verdict === 'doubtful' && isOpaque(value);
    // "Password" is a label, and "is too short" a message.
    const isLabel = /^[A-Z]/.test(value) && words(value) === words(name);
    return !isLabel && !(value.includes(' ') && keys.slice(0, -1).some((key) => HOLDS_MESSAGES.test(key)));
  }

  isSecretCookie(name: string, value: string, httpOnly: boolean): boolean {
    if (this.isExempt([name]) || this.isExempt(['cookie']) || isBlank(value)) return false;
    return (
      this.#isAdded([name]) ||
      this.#isAdded(['cookie']) ||
      SESSION_COOKIE.test(name) ||
      (httpOnly && value.length >= 12)
    );
  }

  #judge(name: string) {
    let verdict = this.#verdicts.get(name);
    if (!verdict) {
      const text = words(name.slice(-100));
      verdict = SECRET.test(text) ? 'secret' : DOUBTFUL.test(text) ? 'doubtful' : 'ordinary';
      this.#verdicts.set(name, verdict);
    }
    return verdict;
  }
}
