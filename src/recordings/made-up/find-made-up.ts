// Decides which values in newly recorded requests the page made up: those that nothing gave it.

import { createHash } from 'node:crypto';
import { groupBy } from '../../util/collections';
import type { Entry, MadeUpValue } from '../entry';
import { maskOf, isMasked, type Part, type RequestParts } from '../replay/request-parts';
import { type Candidate, candidatesIn } from './candidates';
import { textOfEntry, ValueSearch } from './given-values';
import type { ScenarioInputs } from './scenario-inputs';
import { holdsValue } from './substitute';
import { instantOf, isPrecise } from './timestamps';

/** A made-up value and the part of the request in which it stands. */
export interface Finding extends MadeUpValue {
  part: Part;
}

/** The made-up values of each entry. Entries come in the order of their requests, with their secrets. */
export function findMadeUp(
  entries: Entry[],
  parts: RequestParts,
  inputs: ScenarioInputs,
  isSecret: (value: string) => boolean,
): Map<Entry, Finding[]> {
  const partsOf = new Map(entries.map((entry) => [entry, comparedParts(entry, parts)]));
  const candidates = entries
    .flatMap((entry) => candidatesIn(entry, partsOf.get(entry) ?? [], inputs.knowsSteps))
    .filter(({ value, kind, part }) => !isSecret(part.value) && (kind !== 'time' || inputs.clock.place(value)));
  const findings = new Map<Entry, Finding[]>();
  if (candidates.length === 0) return findings;

  const origins = inputs.trace(candidates.flatMap(formsOf), entries);
  const wasGiven = (candidate: Candidate) => {
    const { kind, isThrowaway } = candidate;
    // A service's own clock may show the same second by chance.
    if (kind === 'time' && isThrowaway && !isPrecise(candidate.value)) return false;
    // An app's server makes up these too, and hands them to the page in a redirect.
    return formsOf(candidate).some((form) => origins.outside(form) || (kind !== 'sign-in' && origins.inLog(form)));
  };
  const challenges = new Set([...partsOf.values()].flat().flatMap(challengeFor));
  const requestsWith = requestFinder(partsOf, candidates);
  for (const [value, [candidate]] of groupBy(candidates, (each) => each.value)) {
    if (!candidate || wasGiven(candidate)) continue;
    const { kind } = candidate;
    const uses = requestsWith(value);
    for (const [turn, { entry, part }] of uses.entries()) {
      // Requests at the same moment share a time by chance. One that the service has repeated serves as an id.
      const isKept = kind === 'time' ? turn > 0 && isTimeAnId(candidate, uses[0]?.entry) : uses.length > 1;
      const finding = { value, kind, isKept, isChallenge: challenges.has(value), part };
      findings.set(entry, [
        ...(findings.get(entry) ?? []),
        { ...finding, ...(kind === 'time' && inputs.clock.place(value)) },
      ]);
    }
  }
  // The order of their places is the same in every run, which the order of their first use is not.
  for (const [entry, found] of findings) {
    const all = partsOf.get(entry) ?? [];
    found.sort(
      (a, b) =>
        all.indexOf(a.part) - all.indexOf(b.part) || a.part.value.indexOf(a.value) - b.part.value.indexOf(b.value),
    );
  }
  return findings;
}

/** The PKCE challenge that belongs to a part, if that part is a verifier. */
export function challengeFor({ path, value }: Part): string[] {
  return path.join() === 'code_verifier' ? [createHash('sha256').update(value).digest('base64url')] : [];
}

function comparedParts(entry: Entry, parts: RequestParts): Part[] {
  const mask = maskOf(entry);
  return parts.of(entry.request).filter((part) => !isMasked(part, mask) && !parts.isExact(part));
}

/** A page may send a time in another form than it got it in. */
function formsOf({ value, kind }: Candidate): string[] {
  if (kind !== 'time' || !isPrecise(value)) return [value];
  const instant = Math.floor(instantOf(value));
  return [value, String(instant), new Date(instant).toISOString().slice(0, -1)];
}

function isTimeAnId({ value, isThrowaway }: Candidate, first: Entry | undefined): boolean {
  return (
    !isThrowaway &&
    isPrecise(value) &&
    first !== undefined &&
    textOfEntry(first).received().includes(value.toLowerCase())
  );
}

/** Gives a function that lists the requests which hold a value, each with the first part that does. */
function requestFinder(partsOf: Map<Entry, Part[]>, candidates: Candidate[]) {
  const search = new ValueSearch(candidates.map(({ value }) => value));
  const uses = [...partsOf].flatMap(([entry, parts]) => {
    const values = new Set(parts.flatMap((part) => search.foundIn(part.value)));
    return [...values].flatMap((value) => {
      const part = parts.find((each) => holdsValue(each.value, value));
      return part ? [{ value, entry, part }] : [];
    });
  });
  const byValue = groupBy(uses, ({ value }) => value);
  return (value: string) => byValue.get(value) ?? [];
}
