import { StubbedError } from '../errors';

export function pageCrashed(): Error {
  return new StubbedError('The page crashed.', 'It may have run out of memory. The next scenario gets a new page.');
}

export function windowClosed(): Error {
  return new StubbedError("The scenario's window was closed.", 'The next scenario gets a new one.');
}

export function browserDied(reason: string): Error {
  return new StubbedError(
    `The browser was lost: ${reason}.`,
    'It crashed, ran out of memory or was ended from outside. The next scenario gets a new browser.',
  );
}
