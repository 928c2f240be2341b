// Reads the doc string or table below a step.

import type { DataTable } from '@cucumber/cucumber';
import { StubbedError } from '../src/errors';

// Where a step has nothing below it, Cucumber passes a callback instead. So a step that uses these must not be async:
// Cucumber would then complain of the promise, and drop the message.

const isTable = (given: unknown): given is DataTable => typeof given === 'object' && given !== null && 'raw' in given;

export function docString(given: unknown): string {
  if (typeof given === 'string') return given;
  throw new StubbedError(
    `This step needs a doc string below it${isTable(given) ? ', not a table' : ''}.`,
    'Put the text between two lines of """.',
  );
}

export function tableCells(given: unknown): string[][] {
  if (isTable(given)) return given.raw();
  throw new StubbedError(
    `This step needs a table below it${typeof given === 'string' ? ', not a doc string' : ''}.`,
    'To see an example, look it up by one of its words: npx cucumber-stubbed steps WORD',
  );
}
