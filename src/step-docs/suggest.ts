import { distance } from 'fastest-levenshtein';
import { indent, StubbedError } from '../errors';
import { shippedSteps, type StepEntry } from './shipped-steps';

const ARGUMENT = /"(?:[^"\\]|\\.)*"|“.*?”|(?<!\w)'.*?'|^(?:the )?remote \S+|\b\w+:\/\/\S+|\b\d+/gi;
const PARAMETER = /\{\w+\}|the remote \{word\}/g;
const WINDOW_PATH = /^window[.[?]\S*/;

/** For a step that nothing defines: the shipped one that it was probably meant to be, if any is close. */
export function suggestStep(text: string): StubbedError | undefined {
  const { step, apart } = closestStep(text);
  if (apart > Math.max(2, shapeOfPattern(step.pattern).length * 0.3)) return undefined;

  const reworded = reword(step, text);
  if (reworded === text && step.group.startsWith('page')) {
    return new StubbedError(
      `The step "${text}" is not loaded.`,
      'The page steps come with "cucumber-stubbed/register" only.',
    );
  }
  const suggestion =
    reworded && reworded !== text && !step.pattern.endsWith(':') ? `${step.keyword} ${reworded}` : step.example;
  return new StubbedError(
    `No step is worded: ${text}`,
    'Did you mean this one?',
    indent(suggestion),
    'To list them all: npx cucumber-stubbed steps',
  );
}

/** For a step that is defined twice: the way out, if one of the two is the library's. */
export function explainClash(text: string): StubbedError | undefined {
  const { step, apart } = closestStep(text);
  if (apart > 1) return undefined;
  const [entry, without] = step.group.startsWith('page') ? ['network', 'the page steps'] : ['hooks', 'any steps'];
  return new StubbedError(
    `cucumber-stubbed defines this step too: ${text}`,
    `Reword your own, or load "cucumber-stubbed/register/${entry}", which comes without ${without}.`,
  );
}

function closestStep(text: string): { step: StepEntry; apart: number } {
  // JSON after the words belongs in a doc string.
  const written = shapeOf(WINDOW_PATH.test(text) ? text : text.replace(/(?<=\w):? [[{].*[\]}]$/, ':'));
  return shippedSteps()
    .map((step) => ({ step, apart: distance(written, shapeOfPattern(step.pattern)) }))
    .reduce((best, other) => (other.apart < best.apart ? other : best));
}

/** The words of a step, with each argument as one mark. */
function shapeOf(text: string): string {
  const bare = WINDOW_PATH.test(text)
    ? text.replace(WINDOW_PATH, 'window').replace(/ (?=[[{"'\d]|true|false|null).*/, ' §')
    : text;
  return bare.replace(ARGUMENT, '§').toLowerCase();
}

function shapeOfPattern(pattern: string): string {
  return pattern.replace('{stubWindowPath}', 'window').replace(PARAMETER, '§').replace(/[()]/g, '').toLowerCase();
}

/** The step's pattern with the arguments that the user wrote, if they fit it. */
function reword({ pattern }: StepEntry, text: string): string | undefined {
  const given = [...(text.match(ARGUMENT) ?? [])];
  if (given.length !== (pattern.match(PARAMETER)?.length ?? 0) || WINDOW_PATH.test(text)) return undefined;
  return pattern.replace(/\(s\)/, 's').replace(PARAMETER, (parameter) => {
    const argument = given.shift() ?? '';
    if (/^(the )?remote /i.test(argument)) return argument.replace(/^(the )?remote/i, 'the remote');
    const bare = argument.replace(/^["“'](.*)["”']$/s, '$1');
    return parameter === '{int}' ? bare : `"${bare}"`;
  });
}
