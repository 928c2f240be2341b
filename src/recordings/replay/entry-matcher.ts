// Chooses the entry that answers a request, given the answers that the scenario has had so far.

import { obtain } from '../../util/collections';
import type { Entry } from '../entry';
import { placeholdersOf } from '../placeholders';
import type { EntryIndex, IndexedEntry, Sequences } from './entry-index';
import { fingerprintOf, type Part } from './request-parts';
import type { Filling, RunValues } from './run-values';

export interface Match {
  entry: Entry;
  /** Every recorded answer has been given, so this is the last one again. */
  repeated: boolean;
  /** Notes that it answers, so that the same request gets the next answer. */
  use(): void;
}

interface Option extends Match {
  rank: number[];
}

/** One scenario's way through a recording. */
export class EntryMatcher {
  /** For each sequence of answers, those that have not been given yet. */
  readonly #pending = new Map<IndexedEntry[], Set<IndexedEntry>>();
  readonly #borrowed = new Map<string, number>();
  readonly #scenario: string;
  /** While it records, a scenario needs live secrets, so another's placeholders are of no use to it. */
  readonly #isRecording: boolean;

  constructor(
    readonly index: EntryIndex,
    readonly values: RunValues,
    scenario = '',
    isRecording = false,
  ) {
    this.#scenario = scenario;
    this.#isRecording = isRecording;
  }

  /** The entry that answers a request with these parts, or `undefined` if there is none. */
  match(sent: Part[]): Match | undefined {
    const parts = this.asRecorded(sent);
    let best: Option | undefined;
    for (const sequences of this.index.candidates(parts)) {
      for (const option of this.#options(sequences, parts)) if (!best || outranks(option, best)) best = option;
    }
    return best;
  }

  /** The parts of a request, with the recording's tokens in the place of those that the page was given for them. */
  asRecorded(parts: Part[]): Part[] {
    return parts.map((part) => ({ ...part, value: this.values.withRecordedTokens(part.value) }));
  }

  #options({ mask, byScenario }: Sequences, parts: Part[]): Option[] {
    const own = byScenario.get(this.#scenario);
    return (own ? [[this.#scenario, own] as const] : [...byScenario])
      .filter(([scenario, answers]) => own || !scenario || !this.#isRecording || answers.every(canBeLent))
      .flatMap(([scenario, answers]) => {
        const pending = obtain(this.#pending, answers, () => new Set(answers));
        const next = this.#firstFitting(pending, parts) ?? this.#firstFitting(answers.toReversed(), parts);
        if (!next) return [];
        const { answer, filled } = next;
        const { entry } = answer;
        const secrets = filled.filter(({ madeUp }) => !madeUp);
        const use = () => {
          pending.delete(answer);
          this.values.remember(filled);
          for (const other of entry.scenarios ?? []) this.#borrowed.set(other, (this.#borrowed.get(other) ?? 0) + 1);
        };
        const { fingerprint } = answers[0]?.entry ?? entry;
        const rank = [
          Number(Boolean(own)),
          Number(secrets.every((filling) => this.values.knows(filling))),
          Number(
            fingerprint !== undefined && fingerprint === fingerprintOf(parts, [...mask, ...this.#madeUpIds(answer)]),
          ),
          // A scenario with no answers of its own stays with the one whose answers it has had so far.
          this.#borrowed.get(scenario) ?? 0,
        ];
        return { entry, repeated: !pending.has(answer), use, rank };
      });
  }

  #firstFitting(answers: Iterable<IndexedEntry>, parts: Part[]) {
    for (const answer of answers) {
      const filled = this.#fill(answer, parts);
      if (filled) return { answer, filled };
    }
    return undefined;
  }

  #fill({ entry, slots }: IndexedEntry, parts: Part[]): Filling[] | undefined {
    const sent = parts.filter((part) => slots.some(({ id }) => id === part.id));
    if (sent.length !== slots.length) return undefined;
    const filled: Filling[] = [];
    for (const [at, slot] of slots.entries()) {
      const found = this.values.fill(slot, sent[at] as Part, this.index.parts.madeUpIn(slot, entry));
      if (!found) return undefined;
      filled.push(...found);
    }
    // Two ids in one request must be the same, or differ, as they did in the recording.
    const ids = filled.filter(({ madeUp }) => madeUp && madeUp.kind !== 'time' && madeUp.kind !== 'secret');
    const agree = ids.every((a) => ids.every((b) => (a.recorded === b.recorded) === (a.value === b.value)));
    return agree ? filled : undefined;
  }

  #madeUpIds({ entry, slots }: IndexedEntry): string[] {
    return slots.filter((slot) => this.index.parts.madeUpIn(slot, entry).length > 0).map(({ id }) => id);
  }
}

function canBeLent({ entry }: IndexedEntry): boolean {
  return !entry.unfinished && placeholdersOf(entry).length === 0;
}

function outranks({ rank }: Option, other: Option): boolean {
  const at = rank.findIndex((value, index) => value !== other.rank[index]);
  return (rank[at] ?? 0) > (other.rank[at] ?? 0);
}
