// Decides whether one value is a secret, from its name, its characters, who sent it and the document around it.

import { isBlank } from '../placeholders';
import type { MessageContext } from './message-context';
import { passwordWordIn, unaccented } from './password-words';
import { type NameKind, namesIn, wordsOf } from './secret-names';
import { isOpaque, isPasswordLike, isPhrase, isRandom, isSetting, isTemplate, isUuid, isWording } from './value-traits';

/** A `doubtful` value is left as it is, and saving says so. */
export type Verdict = 'secret' | 'doubtful' | 'ordinary';

export interface NamedValue {
  kind: NameKind;
  path: string[];
  value: string;
  /** It is a JSON number. */
  isNumber?: boolean;
}

const HOLDS_MESSAGES = /error|message|label|validation|translation|i18n|locale|hint|placeholder/i;
const EMAIL = /^[\w.+-]+@[\w-]+(\.[\w-]+)+$/;
/** The words from which a wallet's key is made. */
const SEED_WORDS = /^([a-z]+ ){11,23}[a-z]+$/;
const SENTENCE = /[?？:：…。]$|^\p{Lu}.* .*\.$|\{.*\}|%[sd]/u;

/** The verdict on a field, a header or a parameter. */
export function judgeValue(named: NamedValue, context: MessageContext): Verdict {
  const { kind, path, value, isNumber } = named;
  if (kind === 'ordinary' || isBlank(value)) return 'ordinary';
  if (kind === 'listed') return 'secret';
  if (kind === 'pin') return /^\d{4,8}$/.test(value) ? 'secret' : 'ordinary';
  if (isNumber) {
    // Under any other name a number is a count: of tokens used, or of tests that pass.
    const isChosen = kind === 'code' || (kind === 'password' && path.at(-1) !== 'pass');
    return isChosen && /^\d{3,}$/.test(value) ? 'secret' : 'ordinary';
  }
  if (kind === 'ambiguous') return judgeAmbiguous(named, context);
  if (context.side === 'response') return judgeReceived(named, context);
  // What a page sends under the name of a credential is one, unless it is the symbol of a currency.
  return kind === 'token' && /^[A-Z]{2,6}$/.test(value) ? 'doubtful' : 'secret';
}

/** The verdict on a cookie. `isGuarded` is set for one that scripts may not read. */
export function judgeCookie({ kind, path, value }: NamedValue, isGuarded: boolean): Verdict {
  if (isBlank(value)) return 'ordinary';
  if (kind === 'listed' || kind === 'password') return 'secret';
  if (isSetting(value) || /^[a-z]{2,3}([_-][A-Z]{2})?$/.test(value)) return 'ordinary';
  const isReadable = (isWording(value) && !isOpaque(value)) || EMAIL.test(value);
  if (kind === 'token' || kind === 'code') return isReadable && value.length < 12 ? 'doubtful' : 'secret';
  const isOfLogin = isGuarded || /login|logged|identity/i.test(path.join());
  if (isOfLogin && value.length >= 12) return isReadable ? 'doubtful' : 'secret';
  if (kind !== 'ambiguous') return isOpaque(value) && !isUuid(value) ? 'secret' : 'ordinary';
  return isOpaque(value) ? 'secret' : isPasswordLike(value) ? 'doubtful' : 'ordinary';
}

function judgeAmbiguous({ path, value }: NamedValue, context: MessageContext): Verdict {
  if (/mnemonic/i.test(path.at(-1) ?? '') && SEED_WORDS.test(value)) return 'secret';
  if (!isOpaque(value)) return passwordWordIn(path.at(-1) ?? '') && isPasswordLike(value) ? 'doubtful' : 'ordinary';
  if (context.side === 'request') return 'secret';
  // The rows of a list have keys. One that the page then sends as a credential is found in that request.
  if (path.at(-1) === 'key' && isUuid(value)) return 'ordinary';
  if (path.at(-1) === 'key' && path.some((key) => /^\d+$/.test(key))) return 'doubtful';
  return isRandom(value) || !context.isTranslations(path) ? 'secret' : 'ordinary';
}

/** Services also use the names of credentials for labels, messages, links and settings. */
function judgeReceived({ kind, path, value }: NamedValue, context: MessageContext): Verdict {
  if (isRandom(value)) return 'secret';
  if (isSetting(value) || isTemplate(value) || context.isTranslations(path)) return 'ordinary';
  if (!isWording(value)) return 'secret';

  const names = namesIn(path);
  const name = wordsOf(names.at(-1) ?? '');
  const isMessage = context.isError || names.slice(0, -1).some((holder) => HOLDS_MESSAGES.test(holder));
  if (isMessage && isPhrase(value)) return 'ordinary';
  if (namesTheCredential(value, name) || SENTENCE.test(value)) return 'doubtful';
  // People choose passwords that read like words, but no machine makes such a token.
  return kind !== 'password' && (isPhrase(value) || (name === 'token' && !isOpaque(value)) || value.length < 8)
    ? 'doubtful'
    : 'secret';
}

/** As "Mot de passe" does under `password`, and "auth.token.expired" under `token`. */
function namesTheCredential(value: string, name: string): boolean {
  if (!isPhrase(value) && !/^[a-z]+(\.[a-z_]+){2,}$/i.test(value) && !/^[A-Z_]+$/.test(value)) return false;
  const noun = name.split(' ').at(-1) ?? '';
  return passwordWordIn(value) !== undefined || (noun.length >= 3 && unaccented(value).includes(noun));
}
