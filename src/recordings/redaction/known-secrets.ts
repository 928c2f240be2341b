// The secrets that have been found so far, and the placeholder of each.

import { spellings } from '../content/spellings';
import { numberPlaceholder, placeholder, type SecretKind } from '../placeholders';
import { standInForJwt } from './jwt';
import { SHORTEST, TextFinder } from './text-finder';
import { isDistinctive, isUnusual } from './value-traits';

export interface Secret {
  value: string;
  kind: SecretKind;
  /** The name under which it was first found. Empty if it had none. */
  name: string;
  /** The number of the entry in which it was first found. */
  foundIn: number;
  /** Somewhere it is a JSON number, so its placeholder is one too. */
  isNumber?: boolean;
  /** The page sends it back under an ordinary name, and it is too short to be recognised there. So it is left. */
  isLeft?: boolean;
}

/** Holds secrets, finds them again in other text, and numbers their placeholders in the order of first use. */
export class KnownSecrets {
  readonly #byValue = new Map<string, Secret>();
  readonly #distinctive = new TextFinder<Secret>();
  /** Of each secret, a run of letters and digits, which no encoding changes. */
  readonly #fragments = new TextFinder<true>();
  #lacksFragment = false;
  readonly #standIns = new Map<Secret, string>();
  #count = 0;
  readonly #redactClaims: (json: string) => string;

  constructor(redactClaims: (json: string) => string) {
    this.#redactClaims = redactClaims;
  }

  /** The secret that has just this value. */
  get(value: string): Secret | undefined {
    return this.#byValue.get(value);
  }

  /** All their values. */
  values(): string[] {
    return [...this.#byValue.keys()];
  }

  /** Adds a secret, unless one with that value is known. Gives the one that is known from now on. */
  add(secret: Secret): Secret {
    const { value } = secret;
    const known = this.#byValue.get(value);
    if (known) return known;
    this.#byValue.set(value, secret);
    if (isUnusual(value) || isDistinctive(value)) this.#addFragmentOf(value);
    if (!isDistinctive(value)) return secret;
    for (const spelling of spellings(value)) this.#distinctive.add(spelling, secret);
    const base64 = Buffer.from(value).toString('base64');
    this.#distinctive.add(base64, { ...secret, value: base64, kind: 'SENT', isNumber: false });
    this.#addFragmentOf(base64);
    return secret;
  }

  /** False only if the text holds no secret that would be replaced under an ordinary name, however it is encoded. */
  mayBeIn(text: string): boolean {
    return this.#lacksFragment || this.#fragments.isIn(text);
  }

  /** Replaces, inside a text, each distinctive secret for which `replacement` gives a text. */
  replaceIn(text: string, replacement: (secret: Secret) => string | undefined): string {
    return this.#distinctive.replace(text, replacement);
  }

  /** Starts the numbers of placeholders over, after `count`. */
  numberAfter(count: number): void {
    this.#standIns.clear();
    this.#count = count;
  }

  /** What is saved in the place of a secret. */
  standInFor(secret: Secret): string {
    if (secret.isLeft) return secret.value;
    let standIn = this.#standIns.get(secret);
    if (standIn === undefined) {
      standIn = (secret.isNumber ? numberPlaceholder : placeholder)(secret.kind, ++this.#count);
      this.#standIns.set(secret, standIn);
      const jwt = secret.kind === 'ISSUED' && standInForJwt(secret.value, standIn, this.#redactClaims);
      if (jwt) this.#standIns.set(secret, (standIn = jwt));
    }
    return standIn;
  }

  #addFragmentOf(value: string): void {
    const [longest = ''] = (value.slice(0, 300).match(/[a-z\d]+/gi) ?? []).sort((a, b) => b.length - a.length);
    if (longest.length >= SHORTEST) this.#fragments.add(longest.slice(-16), true);
    else this.#lacksFragment = true;
  }
}
