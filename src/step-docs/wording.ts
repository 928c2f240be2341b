// Takes a step's text, or a definition's pattern, apart into the words that carry its meaning and its arguments.

import { distance } from 'fastest-levenshtein';

/** Stands for an argument among the words. */
export const ARGUMENT = '§';

const WRITTEN_ARGUMENT = new RegExp(
  [
    /"(?:[^"\\]|\\.)*"|[“„].*?[”“]|‘.*?’|(?<!\w)'.*?'(?!\w)/, // quoted
    /(?<!\S)(?:the )?remote \S+?(?=:?(?: |$))/,
    /(?<!\S)(?:\w+:\/\/|\/)\S*?(?=:?(?: |$))/, // an address with no quotes
    /(?<!\S)-?\d+(?:\.\d+)?/,
  ]
    .map(({ source }) => source)
    .join('|'),
  'gi',
);
const WINDOW_VALUE = /^(window[.[?]\S*) (.*?)(?: ((?:[[{"'\d-]|true|false|null|undefined).*))?$/;
export const PARAMETER = /the remote \{word\}|\{\w*\}/g;

/** The parameter types that stand for words of the step, as opposed to an argument. */
const WORDS_OF_PARAMETERS: Record<string, string[]> = {
  '{stubThing}': ['{string}'],
  '{stubText}': ['{string}'],
  '{stubTable}': ['the table {string}'],
  '{stubPlace}': ['', ' in {string}'],
  '{stubState}': ['visible', 'disabled', 'enabled', 'checked', 'focused'],
  '{stubTimeUnit}': ['ms', 'millisecond(s)', 'second(s)', 'minute(s)', 'hour(s)', 'day(s)'],
};

/** Words that one may add or leave out and still mean the same. */
const FILLERS = new Set([
  ...'i a an the be is are was were been has have had do does gets get it its'.split(' '),
  ...'button link field input box checkbox element dropdown key'.split(' '),
]);
/** Fillers too, except between two arguments: there they tell which is which. */
const PREPOSITIONS = new Set('in into on over to of with for from by as at'.split(' '));
const SYNONYMS: Record<string, string> = {
  ...{ must: 'should', can: 'should', cannot: 'should not', "can't": 'should not', "shouldn't": 'should not' },
  ...{ "don't": 'not', "doesn't": 'not', "isn't": 'not', "wasn't": 'not', "hasn't": 'not' },
  ...{
    within: 'in',
    inside: 'in',
    onto: 'to',
    tab: 'window',
    refresh: 'reload',
    choose: 'select',
    tick: 'check',
    untick: 'uncheck',
  },
  ...{ called: 'requested', displayed: 'visible', ticked: 'checked', doubleclick: 'double click' },
};

export interface Wording {
  /** In lower case, with `ARGUMENT` for each argument. */
  words: string[];
  /** As written, quotes included. */
  args: string[];
}

/** The words and arguments of a step as someone wrote it. */
export function readStep(text: string): Wording {
  const [, path, middle, value] = WINDOW_VALUE.exec(text) ?? [];
  if (path) return { words: wordsOf(`§ ${middle} ${value ? '§' : ''}`), args: value ? [path, value] : [path] };
  return { words: wordsOf(text.replace(WRITTEN_ARGUMENT, ' § ')), args: text.match(WRITTEN_ARGUMENT) ?? [] };
}

/** The words of a pattern that has no optional text or alternatives left, and its parameters. */
export function readPattern(pattern: string): Wording {
  return { words: wordsOf(pattern.replace(PARAMETER, ' § ')), args: pattern.match(PARAMETER) ?? [] };
}

/** Each way to spell a pattern, with its `(optional)` text and its `one/other` words chosen. */
export function spellingsOf(pattern: string): string[] {
  const [parameter, words] = Object.entries(WORDS_OF_PARAMETERS).find(([name]) => pattern.includes(name)) ?? [];
  if (parameter && words) return words.flatMap((choice) => spellingsOf(pattern.replace(parameter, choice)));
  const [found, optional] = /\((.*?)\)|[^\s/]+(?:\/[^\s/]+)+/.exec(pattern) ?? [];
  if (found === undefined) return [pattern];
  const choices = optional === undefined ? found.split('/') : [optional, ''];
  return choices.flatMap((choice) => spellingsOf(pattern.replace(found, choice)));
}

function wordsOf(text: string): string[] {
  const spelled = text.toLowerCase().replaceAll('’', "'");
  return (spelled.match(/[\p{L}\d']+|§/gu) ?? []).flatMap((word) =>
    Object.hasOwn(SYNONYMS, word) ? (SYNONYMS[word]?.split(' ') ?? []) : word,
  );
}

/** The words that carry the meaning. */
export function withoutFillers(words: string[]): string[] {
  const [first, last] = [words.indexOf(ARGUMENT), words.lastIndexOf(ARGUMENT)];
  const isBetweenArguments = (at: number) => at > first && at < last;
  return words.filter((word, at) => !FILLERS.has(word) && (!PREPOSITIONS.has(word) || isBetweenArguments(at)));
}

/**
 * Whether a written word is another form of the wanted one, or a slip in typing it.
 * `isKnown` says that it is itself a word of some step, as "check" is, and so no slip for "click".
 */
export function isSameWord(written: string, wanted: string, isKnown: boolean): boolean {
  const stem = (word: string) => (word.length > 3 ? word.replace(/(ing|ed|es|s|e)$/, '') : word);
  if (stem(written) === stem(wanted)) return true;
  if (isKnown || wanted.length < 5 || written[0] !== wanted[0]) return false;
  const letters = (word: string) => [...word].sort().join('');
  const apart = distance(written, wanted);
  return apart === 1 || (apart === 2 && letters(written) === letters(wanted));
}
