// Options that are set in code.

import { StubbedError } from '../errors';
import type { Options } from './schema';

const layers: Options[] = [];
let wereRead = false;

/** Sets options from a support file, over those of `worldParameters.stubbed`. Only here can they be functions. */
export function configure(options: Options): void {
  if (wereRead) {
    throw new StubbedError(
      'configure() was called after the first @stubbed scenario began, too late to take effect.',
      'Call it at the top level of a support file.',
    );
  }
  layers.push(options);
}

/** @internal */
export function readConfigured(): Options[] {
  wereRead = true;
  return layers;
}
