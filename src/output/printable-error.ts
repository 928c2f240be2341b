// Makes an error fit for Cucumber to print: no secrets, no control characters, and nothing that takes it long.

import { inspect, stripVTControlCharacters } from 'node:util';
import { setMessage, setProperties } from '../errors';
import { truncate } from '../text/quote';

type Redact = (text: string) => string;

/** What assertion libraries add to an error, and Cucumber prints as a diff. */
interface Comparison {
  actual?: unknown;
  expected?: unknown;
  showDiff?: boolean;
}

const LONGEST_LINE = 5000;
const LONGEST_MESSAGE = 50_000;
/** The time for a diff grows with the square of its lines. */
const DIFF_LINES = 300;
const DIFF_CONTEXT = 4;
/** As deep as Cucumber 13 prints them. */
const CAUSES = 10;
const STACK_FRAME = /^[ \t]*at /m;

/** Changes the error in place, with its causes, so that it keeps its type. */
export function makePrintable(error: unknown, redact: Redact): void {
  for (let depth = 0; error instanceof Error && depth <= CAUSES; depth++, error = error.cause) {
    rewriteMessage(error, redact);
    rewriteDiff(error, redact);
  }
}

function rewriteMessage(error: Error, redact: Redact): void {
  const original = String(error.message);
  const stack = String(error.stack ?? '');
  const start = stack.indexOf(original);
  const lines = (start < 0 ? stack : stack.slice(start + original.length)).split('\n');
  const frames = lines.filter((line) => STACK_FRAME.test(line));
  // Only an error from the suite's own code has frames. Its colours are its assertion library's, not a page's.
  const message = redact(shorten(frames.length > 0 ? stripVTControlCharacters(original) : original));
  if (frames.length === 0) return void setMessage(error, message);

  // Cucumber searches the whole stack for frames, which is slow in long text, and prints a message's frames twice.
  const isHardToParse = message.length > LONGEST_LINE || STACK_FRAME.test(message);
  const head = isHardToParse ? error.name : `${start > 0 ? stack.slice(0, start) : `${error.name}: `}${message}`;
  setProperties(error, { message, stack: [head, ...frames].join('\n') });
}

function rewriteDiff(error: Error & Comparison, redact: Redact): void {
  const { actual, expected, showDiff } = error;
  const typeOf = (value: unknown) => Object.prototype.toString.call(value);
  if (showDiff === false || expected === undefined || typeOf(actual) !== typeOf(expected)) return;
  const texts = [actual, expected].map(asText);
  const printable = aroundFirstDifference(texts).map((text) => redact(shorten(text)));
  // `inspect` spells a control character out, but Cucumber would print one that is in a key.
  const isFitAlready = texts.every((text, side) => text === printable[side] && !/\\[xbfr]/.test(text));
  if (!isFitAlready) setProperties(error, { actual: printable[0], expected: printable[1] });
}

function asText(value: unknown): string {
  if (typeof value === 'string') return value;
  const whole = { depth: 20, maxArrayLength: null, maxStringLength: null, breakLength: Infinity };
  return inspect(value, { ...whole, sorted: true, compact: false });
}

/** Of two long texts, the lines from a little before the first one that differs. */
function aroundFirstDifference(texts: string[]): string[] {
  const [first = [], second = []] = texts.map((text) => text.split('\n'));
  if (Math.max(first.length, second.length) <= DIFF_LINES) return texts;
  const differing = first.findIndex((line, index) => line !== second[index]);
  const start = Math.max(0, (differing < 0 ? first.length : differing) - DIFF_CONTEXT);
  const end = start + DIFF_LINES - 1;
  return [first, second].map((lines) => [...lines.slice(start, end), ...(lines.length > end ? ['…'] : [])].join('\n'));
}

function shorten(text: string): string {
  const lines = text.split('\n').map((line) => truncate(line, LONGEST_LINE));
  return truncate(lines.join('\n'), LONGEST_MESSAGE);
}
