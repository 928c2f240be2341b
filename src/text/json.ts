// Parses JSON, with a limit on nesting and errors that point at the fault.
import { parse, type ParseError, printParseErrorCode } from 'jsonc-parser';
import { indent, StubbedError } from '../errors';
import { limits } from '../limits';

/** Parses JSON that a user wrote. `source` names it in the error, which points at the line and column. */
export function parseJson(text: string, source: string, fix = 'Mend the JSON at that place.'): unknown {
  if (nestsTooDeeply(text)) {
    throw new StubbedError(`${source} nests deeper than the limit of ${limits.jsonDepth} levels.`, 'Flatten it.');
  }
  try {
    return JSON.parse(text);
  } catch {
    throw new StubbedError(`${source} is not valid JSON: ${describeFault(text)}`, fix);
  }
}

/** Parses text that may well be something else. */
export function tryParseJson(text: string): unknown {
  try {
    return nestsTooDeeply(text) ? undefined : JSON.parse(text);
  } catch {
    return undefined;
  }
}

/** For comparing: a whole number too big for JavaScript becomes its digits, so that two long ids stay different. */
export function tryParseExactJson(text: string): unknown {
  const value = tryParseJson(text);
  if (value === undefined || !/\d{16}/.test(text)) return value;
  const isTooBig = (token: string) => /^-?\d+$/.test(token) && !Number.isSafeInteger(Number(token));
  return JSON.parse(text.replace(STRING_OR_NUMBER, (token) => (isTooBig(token) ? `"${token}"` : token)));
}

const STRING_OR_NUMBER = /"[^"\\]*(?:\\.[^"\\]*)*"|-?\d[\d.e+-]*/gi;

export function isRecord(value: unknown): value is Record<string, unknown> {
  return typeof value === 'object' && value !== null && !Array.isArray(value);
}

/** Whether the text has more levels of brackets than code that recurses can safely follow. */
export function nestsTooDeeply(text: string): boolean {
  let depth = 0;
  let inString = false;
  for (let at = 0; at < text.length; at++) {
    const character = text[at];
    if (inString) {
      if (character === '\\') at++;
      else if (character === '"') inString = false;
    } else if (character === '"') inString = true;
    else if (character === ']' || character === '}') depth--;
    else if ((character === '[' || character === '{') && ++depth > limits.jsonDepth) return true;
  }
  return false;
}

// Node's own message gives no position for most faults.
function describeFault(text: string): string {
  const faults: ParseError[] = [];
  parse(text, faults, { disallowComments: true });
  const offset = faults[0]?.offset ?? 0;
  const problem = faults[0] ? printParseErrorCode(faults[0].error).replace(/\B[A-Z]/g, ' $&') : 'unexpected character';
  const before = text.slice(0, offset).split('\n');
  const lead = before.at(-1) ?? '';
  const excerpt = lead.slice(-60) + (text.slice(offset, offset + 40).split(/\r?\n/)[0] ?? '');
  const pointer = `${' '.repeat(Math.min(lead.length, 60))}^`;
  const place = `line ${before.length}, column ${lead.length + 1} (position ${offset})`;
  return `${problem.toLowerCase()} at ${place}\n${indent(`${excerpt}\n${pointer}`)}`;
}
