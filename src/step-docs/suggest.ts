// Finds the shipped step that says the same as a written one. A step that only looks alike is never proposed.

import { OTHER_WORDINGS } from './other-wordings';
import { shippedSteps, type StepEntry } from './shipped-steps';
import { isSameWord, PARAMETER, readPattern, readStep, spellingsOf, type Wording } from './wording';

export interface Rewording {
  step: StepEntry;
  /** The step with the written arguments, or `undefined` if only its example can show how to write it. */
  text: string | undefined;
}

/** JSON after the words, which belongs in a doc string. */
const INLINE_JSON = /(?<=^(?!window)[^[{]*\w):? [[{].*[\]}]$/;
const IS_NUMBER = /^\{(int|float)\}$/;

/** The shipped step with the same words, but for fillers, word forms and slips in typing. */
export function findRewording({ text, argument }: { text: string; argument?: unknown }): Rewording | undefined {
  const withoutJson = text.replace(INLINE_JSON, ':');
  const wantsMore = Boolean(argument) || /(:| with)$/.test(withoutJson);
  const written = readStep(inShippedWords(withoutJson));
  const spellings = shippedSteps().flatMap((step) =>
    spellingsOf(step.pattern).map((spelling) => ({ step, spelling, wanted: readPattern(spelling) })),
  );
  const known = new Set(spellings.flatMap(({ wanted }) => wanted.words));

  const candidates = spellings
    .filter(({ spelling, wanted }) => saysTheSame(written, wanted, known) && (!argument || spelling.endsWith(':')))
    .map(({ step, spelling, wanted }) => {
      const args = wanted.args.map((parameter, at) => fit(written.args[at] ?? '', parameter));
      const misfits = wanted.args.filter((_, at) => args[at] === undefined);
      const filled = spelling.replace(PARAMETER, () => args.shift() ?? '');
      const isComplete = misfits.length === 0 && (Boolean(argument) || !spelling.endsWith(':'));
      // "1 time", but "2 times".
      const isGrammatical = !/(^| )1 \w+s\b|(?<!\b1) (time|second|minute|hour|day)\b/.test(filled);
      const rank = [filled === text, misfits.length === 0, spelling.endsWith(':') === wantsMore, isGrammatical];
      return { step, text: isComplete ? filled : undefined, misfits, rank: rank.map(Number).join('') };
    })
    // Text in the place of a number is still that step. Any other argument that does not fit means another.
    .filter(({ misfits }) => misfits.every((parameter) => IS_NUMBER.test(parameter)));
  return candidates.sort((a, b) => b.rank.localeCompare(a.rank))[0];
}

function inShippedWords(text: string): string {
  const [pattern, shipped] = OTHER_WORDINGS.find(([pattern]) => pattern.test(text)) ?? [];
  return pattern && shipped ? text.replace(pattern, shipped) : text;
}

function saysTheSame(written: Wording, wanted: Wording, known: Set<string>): boolean {
  const isAlike = (words: string[]) =>
    words.length === written.words.length &&
    written.words.every((word, at) => isSameWord(word, words[at] ?? '', known.has(word)));
  // "I see" means "I should see". The other way round, a check would turn into a stub or an action.
  return isAlike(wanted.words) || isAlike(wanted.words.filter((word) => word !== 'should'));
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
