// The values that this run's page sends in the places of a recording's secrets and made-up values.

import { mediaType } from '../../http/headers';
import { obtain } from '../../util/collections';
import { mapHeaders } from '../content/response-headers';
import type { Entry, MadeUpValue, RecordedResponse } from '../entry';
import { patternFor } from '../made-up/candidates';
import { challengeFor } from '../made-up/find-made-up';
import type { ScenarioInputs } from '../made-up/scenario-inputs';
import { mapText, substitute } from '../made-up/substitute';
import { fillings, hasSentPlaceholder, isBlank, SENT_PLACEHOLDER } from '../placeholders';
import { issuedAt, STAND_IN_JWT } from '../redaction/jwt';
import { type Part, splitAtMadeUp } from './request-parts';

/** What a request holds in the place of a placeholder, or of a made-up value. */
export interface Filling {
  recorded: string;
  value: string;
  madeUp?: MadeUpValue;
}

/** Checks what a request holds in those places, remembers it, and puts it into the answers. */
export class RunValues {
  /** The real value that each `SENT` placeholder has turned out to stand for. */
  readonly #secrets = new Map<string, string>();
  /** By each made-up value of the recording, the latest that this run has sent for it. */
  readonly #madeUp = new Map<string, string>();
  /** The other way round, for all but times, which may coincide. */
  readonly #recorded = new Map<string, string>();
  readonly #challenges = new Set<string>();
  /** By each token of the recording, the one that the page was given for it. */
  readonly #tokens = new Map<string, string>();
  readonly #inputs: ScenarioInputs;

  constructor(inputs: ScenarioInputs) {
    this.#inputs = inputs;
  }

  /** Whether the value of a placeholder or made-up value is settled already. */
  knows({ recorded, value }: Filling): boolean {
    return value === recorded || this.#secrets.has(recorded) || this.#madeUp.get(recorded) === value;
  }

  /** What `sent` holds in the open places of a recorded part, or `undefined` if it does not fit them. */
  fill(slot: Part, sent: Part, madeUp: MadeUpValue[]): Filling[] | undefined {
    const found = read(slot.value, sent.value, madeUp);
    const isVerified =
      this.#challenges.size === 0 || challengeFor(sent).every((digest) => this.#challenges.has(digest));
    return isVerified && found?.every((filling) => this.#accepts(filling)) ? found : undefined;
  }

  /** Remembers what a request that is being answered has sent. */
  remember(filled: Filling[]): void {
    for (const { recorded, value, madeUp } of filled) {
      if (!madeUp && value !== recorded) this.#secrets.set(recorded, unquote(value));
      if (madeUp) this.#madeUp.set(recorded, value);
      if (madeUp && madeUp.kind !== 'time') this.#recorded.set(value, recorded);
      if (madeUp?.isChallenge) this.#challenges.add(value);
    }
  }

  /** A recorded answer with this run's values wherever the service repeated the page's. */
  restore(response: RecordedResponse): RecordedResponse {
    const restored = this.#withSecrets(response);
    const hasTokens =
      `${JSON.stringify(response.headers)}`.includes('._REDACTED_') || response.body.includes('._REDACTED_');
    if (this.#madeUp.size === 0 && !hasTokens) return restored;
    const renew = (token: string) => issuedAt(substitute(token, this.#madeUp), this.#inputs.clock.now());
    return mapText(restored, (text) => {
      const renewed = text.replace(STAND_IN_JWT, (token) => obtain(this.#tokens, token, () => renew(token)));
      return substitute(renewed, this.#madeUp);
    });
  }

  /** The text with the recording's tokens in the place of those that the page was given for them. */
  withRecordedTokens(text: string): string {
    if (this.#tokens.size === 0) return text;
    return text.replace(STAND_IN_JWT, (token) => [...this.#tokens].find(([, given]) => given === token)?.[0] ?? token);
  }

  /** For each value that the page has made up in this run, the one that the recording has for it. */
  recordedValues(): Map<string, string> {
    return new Map([...this.#madeUp].map(([recorded, value]) => [value, recorded]));
  }

  #accepts({ recorded, value, madeUp }: Filling): boolean {
    if (!madeUp) return value === recorded || (this.#secrets.get(recorded) ?? unquote(value)) === unquote(value);
    const earlier = this.#madeUp.get(recorded);
    if (earlier !== undefined && (madeUp.isKept || madeUp.kind === 'secret')) return earlier === value;
    if (value === recorded || value === earlier || madeUp.kind === 'secret') return true;
    if (madeUp.kind === 'time') return this.#inputs.clock.fits(value, madeUp);
    // Where the page made up a new value, neither an old one nor one that it was given will do.
    if (this.#recorded.has(value) || /undefined|NaN$/.test(value) || (isBlank(value) && !/^\d$/.test(value)))
      return false;
    const couldBeChance = value.length < (/^\d+$/.test(value) ? 10 : 8);
    return madeUp.kind === 'sign-in' || couldBeChance || !this.#inputs.gave(value);
  }

  /** Where the service echoed one of the page's secrets, it does so again: in JSON, or if it needs no escaping. */
  #withSecrets(response: RecordedResponse): RecordedResponse {
    const plain = (value: string) => /^[\w.~-]+$/.exec(value)?.[0];
    const inJson = (value: string) => Buffer.from(JSON.stringify(value).slice(1, -1)).toString('latin1');
    const restore = (text: string, spell: (value: string) => string | undefined) =>
      text.replace(SENT_PLACEHOLDER, (found) => spell(this.#secrets.get(found) ?? found) ?? found);
    const headers = mapHeaders(response.headers, (value) => restore(value, plain));
    if (this.#secrets.size === 0 || !hasSentPlaceholder(response.body)) return { ...response, headers };
    const text = restore(response.body.toString('latin1'), mediaType(headers).endsWith('json') ? inJson : plain);
    return { ...response, headers, body: Buffer.from(text, 'latin1') };
  }
}

/** What stands in `text` for each placeholder and made-up value of `template`, if the rest of the two is the same. */
function read(template: string, text: string, madeUp: NonNullable<Entry['madeUp']>): Filling[] | undefined {
  const pieces = splitAtMadeUp(template, madeUp);
  if (pieces.length === 1) return fillings(template, text)?.map(([recorded, value]) => ({ recorded, value }));
  const open: Omit<Filling, 'value'>[] = [];
  const patterns = pieces.flatMap((piece) => {
    if (typeof piece !== 'string')
      return (open.push({ recorded: piece.value, madeUp: piece }), `(${patternFor(piece)})`);
    return piece.split(SENT_PLACEHOLDER).map((part, at) => {
      if (at % 2 === 0) return part.replace(/[\\^$.*+?()[\]{}|]/g, '\\$&');
      open.push({ recorded: part });
      return '(.+?)';
    });
  });
  const found = new RegExp(`^${patterns.join('')}$`, 's').exec(text);
  return found ? open.map((place, at) => ({ ...place, value: found[at + 1] ?? '' })) : undefined;
}

/** Digits in a JSON string are quoted as a part, and in a query they are not. */
function unquote(value: string): string {
  return value.replace(/^"(.*)"$/s, '$1');
}
