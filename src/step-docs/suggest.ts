// Finds the shipped step that says the same as a written one. A step that only looks alike is never proposed.

import { distance } from 'fastest-levenshtein';
import { OTHER_WORDINGS } from './other-wordings';
import { shippedSteps, type StepEntry } from './shipped-steps';
import {
  ARGUMENT,
  isSameWord,
  PARAMETER,
  readPattern,
  readStep,
  spellingsOf,
  withoutFillers,
  type Wording,
} from './wording';

/** A step as a feature file has it. */
export interface WrittenStep {
  text: string;
  /** Its table or doc string. */
  argument?: unknown;
  /** `Context` for a `Given`, `Action` for a `When` and `Outcome` for a `Then`. */
  type?: string;
}

export interface Rewording {
  step: StepEntry;
  /** The step with the written arguments, or `undefined` if only its example can show how to write it. */
  text: string | undefined;
}

/** JSON after the words, which belongs in a doc string. */
const INLINE_JSON = /(?<=^(?!window)[^[{]*\w):? [[{].*[\]}]$/;
const IS_NUMBER = /^\{(int|float)\}$/;

/** The shipped step with the same words, but for fillers, word forms and slips in typing. */
export function findRewording({ text, argument, type }: WrittenStep): Rewording | undefined {
  const withoutJson = text.replace(INLINE_JSON, ':');
  const wantsMore = Boolean(argument) || /(:| with)$/.test(withoutJson);
  const shipped = inShippedWords(withoutJson);
  const written = readStep(shipped);
  const spellings = shippedSteps().flatMap((step) =>
    spellingsOf(step.pattern).map((spelling) => ({ step, spelling, wanted: readPattern(spelling) })),
  );
  const known = new Set(spellings.flatMap(({ wanted }) => wanted.words));

  const candidates = spellings
    .filter(
      ({ spelling, wanted }) =>
        saysTheSame(written, wanted, known, type !== 'Context') && (!argument || spelling.endsWith(':')),
    )
    .map(({ step, spelling, wanted }) => {
      const args = wanted.args.map((parameter, at) => fit(written.args[at] ?? '', parameter));
      const misfits = wanted.args.filter((_, at) => args[at] === undefined);
      const filled = spelling.replace(PARAMETER, () => args.shift() ?? '');
      const isComplete = misfits.length === 0 && (Boolean(argument) || !spelling.endsWith(':'));
      const rank = [filled === text, misfits.length === 0, spelling.endsWith(':') === wantsMore].map(Number).join('');
      return { step, text: isComplete ? filled : undefined, misfits, rank, apart: distance(filled, shipped) };
    })
    // Text in the place of a number is still that step. Any other argument that does not fit means another.
    .filter(({ misfits }) => misfits.every((parameter) => IS_NUMBER.test(parameter)));
  return candidates.sort((a, b) => b.rank.localeCompare(a.rank) || a.apart - b.apart)[0];
}

function inShippedWords(text: string): string {
  const [pattern, shipped] = OTHER_WORDINGS.find(([pattern]) => pattern.test(text)) ?? [];
  return pattern && shipped ? text.replace(pattern, shipped) : text;
}

function saysTheSame(written: Wording, wanted: Wording, known: Set<string>, mayBeCheck: boolean): boolean {
  const areAlike = (mine: string[], theirs: string[]) =>
    mine.length === theirs.length && mine.every((word, at) => isSameWord(word, theirs[at] ?? '', known.has(word)));
  const [mine, theirs] = [withoutFillers(written.words), withoutFillers(wanted.words)];
  // In a step such as `I should be on "/cart"`, the small words are all that there is.
  if (theirs.every((word) => [ARGUMENT, 'should', 'not'].includes(word))) return areAlike(written.words, wanted.words);
  // "I see" means "I should see". The other way round, a check would turn into a stub or an action.
  const withoutShould = theirs.filter((word) => word !== 'should');
  return areAlike(mine, theirs) || (mayBeCheck && areAlike(mine, withoutShould));
}

/** The argument as the parameter needs it, or `undefined` if it is of another kind. */
function fit(argument: string, parameter: string): string | undefined {
  if (parameter === '{stubValue}') return argument;
  const isWindowPath = argument.startsWith('window');
  if (isWindowPath || parameter === '{stubWindowPath}') {
    return isWindowPath && parameter === '{stubWindowPath}' ? argument : undefined;
  }
  const remote = /^(?:the )?remote (.*)/i.exec(argument)?.[1];
  if (remote !== undefined || parameter.startsWith('the remote')) {
    return remote && /^the remote|^\{stubTarget/.test(parameter) ? `the remote ${remote}` : undefined;
  }
  if (/^["']/.test(argument) && !IS_NUMBER.test(parameter)) return argument;
  const bare = argument.replace(/^["'“„‘](.*)["'”“’]$/s, '$1');
  if (!IS_NUMBER.test(parameter)) return `"${bare.replaceAll('"', '\\"')}"`;
  return (parameter === '{int}' ? /^-?\d+$/ : /^-?\d+(\.\d+)?$/).test(bare) ? bare : undefined;
}
