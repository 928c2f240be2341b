// What one scenario has learnt of its names: those that were found, and those that were taken for something else.
import { indent } from '../../errors';
import type { Candidate } from '../../injected/dom/survey';
import { type Locator, written } from '../../locator/locator';
import { stepString, truncate } from '../../text/quote';
import { loosen, normalize } from '../../text/spelling';

interface Taken {
  match?: Candidate;
  /** Whether a link to the page that is open had the name too. */
  wonOverLink?: boolean;
  placeTakenFor?: string;
}

const MOST_TOLD = 5;

export class NameLog {
  /** The bare names that have matched exactly at some time. */
  readonly proven = new Set<string>();
  /** What is yet to be printed. */
  readonly warnings = new Set<string>();
  readonly #notes = new Map<object, string[]>();

  /** Notes what a step goes on with, if that is anything less than what it named. A later look of the step replaces it. */
  noteTaken(step: object, { name, place }: Locator, { match, wonOverLink, placeTakenFor }: Taken): void {
    const notes: string[] = [];
    const taken = `${written({ name })} was taken for`;
    // Letter case and a label's colon do not count in an exact name either.
    if (match && name?.type === 'bare' && !match.isExact && loosen(match.name) !== loosen(normalize(name.text))) {
      notes.push(`${taken} ${stepString(truncate(match.name, 80))} ${match.tag ?? ''}`.trim());
    }
    if (wonOverLink) notes.push(`${taken} the form's ${match?.tag}, and not for the link to the same page`);
    if (place && placeTakenFor) {
      notes.push(`The place ${written(place)} was taken for the one that shows ${stepString(placeTakenFor)}`);
    }
    this.#notes.set(step, notes);
  }

  /** Notes, and warns, that a text was found only within a longer number. */
  noteNumber(step: object, text: string, number: string): void {
    const note = `${stepString(text)} was found only as a part of ${stepString(number)}`;
    this.#notes.set(step, [...(this.#notes.get(step) ?? []), note]);
    const pattern = `/\\b${text.replace(/[\\^$.*+?()[\]{}|/]/g, '\\$&')}\\b/`;
    this.warnings.add(`${note}. To rule that out, write: I should see ${pattern}`);
  }

  /** The lines for a later failure, which one of them may have caused. Each is told once. */
  takeAccount(): string | undefined {
    const notes = [...new Set([...this.#notes.values()].flat())].slice(-MOST_TOLD);
    this.#notes.clear();
    return notes.length === 0
      ? undefined
      : `Not every name in this scenario matched exactly:\n${indent(notes.join('\n'))}`;
  }
}
