import type { Entry } from '../entry';
import { fillings, placeholdersOf } from '../placeholders';
import type { Catalog, Sequences } from './entry-index';
import { fingerprintOf, type Part } from './request-parts';

export interface Match {
  entry: Entry;
  /** Every recorded answer has been given, so this is the last one again. */
  repeated: boolean;
  /** Moves on to the next answer. */
  take(): void;
}

interface Option {
  entries: Entry[];
  filled: [placeholder: string, value: string][];
  rank: number[];
}

/** One scenario's way through a catalog. */
export class Player {
  /** The real value that each `SENT` placeholder has turned out to stand for. */
  readonly secrets = new Map<string, string>();
  readonly #given = new Map<Entry[], number>();
  readonly #borrowed = new Map<string, number>();
  readonly #scenario: string;
  /** While it records, a scenario needs live secrets, so another's placeholders are of no use to it. */
  readonly #isRecording: boolean;

  constructor(
    readonly catalog: Catalog,
    scenario = '',
    isRecording = false,
  ) {
    this.#scenario = scenario;
    this.#isRecording = isRecording;
  }

  match(parts: Part[]): Match | undefined {
    let best: Option | undefined;
    for (const sequences of this.catalog.candidates(parts)) {
      for (const option of this.#options(sequences, parts)) if (!best || outranks(option, best)) best = option;
    }
    if (!best) return undefined;
    const { entries, filled } = best;
    const given = this.#given.get(entries) ?? 0;
    const entry = entries[Math.min(given, entries.length - 1)] as Entry;
    const take = () => {
      this.#given.set(entries, given + 1);
      for (const [placeholder, value] of filled)
        if (value !== placeholder) this.secrets.set(placeholder, unquote(value));
      for (const other of entry.scenarios ?? []) this.#borrowed.set(other, (this.#borrowed.get(other) ?? 0) + 1);
    };
    return { entry, repeated: given >= entries.length, take };
  }

  #options({ slots, mask, byScenario }: Sequences, parts: Part[]): Option[] {
    const filled = this.#fill(slots, parts);
    if (!filled) return [];
    const isKnown = filled.every(([placeholder, value]) => value === placeholder || this.secrets.has(placeholder));
    const fingerprint = slots.length > 0 && fingerprintOf(parts, mask);
    const own = byScenario.get(this.#scenario);
    return (own ? [[this.#scenario, own] as const] : [...byScenario])
      .filter(([scenario, entries]) => own || !scenario || !this.#isRecording || entries.every(canBeLent))
      .map(([scenario, entries]) => ({
        entries,
        filled,
        rank: [
          Number(Boolean(own)),
          Number(isKnown),
          Number(entries[0]?.fingerprint === fingerprint),
          // A scenario with no answers of its own stays with the one whose answers it has had so far.
          this.#borrowed.get(scenario) ?? 0,
        ],
      }));
  }

  #fill(slots: Part[], parts: Part[]): Option['filled'] | undefined {
    const sent = parts.filter((part) => slots.some(({ id }) => id === part.id));
    if (sent.length !== slots.length) return undefined;
    const filled: Option['filled'] = [];
    for (const [at, slot] of slots.entries()) {
      const found = fillings(slot.value, sent[at]?.value ?? '');
      if (!found) return undefined;
      filled.push(...found);
    }
    const agrees = ([placeholder, value]: [string, string]) =>
      value === placeholder || (this.secrets.get(placeholder) ?? unquote(value)) === unquote(value);
    return filled.every(agrees) ? filled : undefined;
  }
}

/** Digits in a JSON string are quoted as a part, and in a query they are not. */
function unquote(value: string): string {
  return value.replace(/^"(.*)"$/s, '$1');
}

function canBeLent(entry: Entry): boolean {
  return !entry.unfinished && placeholdersOf(entry).length === 0;
}

function outranks({ rank }: Option, other: Option): boolean {
  const at = rank.findIndex((value, index) => value !== other.rank[index]);
  return (rank[at] ?? 0) > (other.rank[at] ?? 0);
}
