// The command `steps`.

import { parseArgs } from 'node:util';
import { shippedSteps } from '../step-docs/shipped-steps';
import { indent } from '../errors';
import { didYouMean } from '../text/nearest';
import { groupBy } from '../util/collections';
import type { Io } from './io';

/** `steps [WORD]`: the steps as examples to paste. */
export function run(args: string[], { stdout, stderr }: Io): number {
  const wanted = parseArgs({ args, allowPositionals: true }).positionals.join(' ');
  const all = shippedSteps().map((step) => ({
    ...step,
    text: `${step.group} ${step.summary} ${step.example}`,
  }));
  const found = all.filter(({ text }) => text.toLowerCase().includes(wanted.toLowerCase()));
  if (found.length === 0) {
    const words = all.flatMap(({ pattern }) => pattern.replace(/\{\w+\}/g, '').match(/\w{3,}/g) ?? []);
    stderr.write(`No step mentions "${wanted}". ${didYouMean(wanted, words) ?? ''}\n`);
    return 1;
  }
  for (const [title, steps] of groupBy(found, ({ group }) => group)) {
    const entries = steps.map(({ summary, example }) => indent(`# ${summary}\n${example}`));
    stdout.write(`${title}\n\n${entries.join('\n\n')}\n\n`);
  }
  if (found.some(({ pattern }) => pattern.includes('{stubTarget}'))) {
    stdout.write('A step that starts with a target takes either form: the remote NAME, or "[METHOD ]URL".\n');
  }
  return 0;
}
