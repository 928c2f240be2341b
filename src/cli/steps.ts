// The command `steps`.

import { parseArgs } from 'node:util';
import { indent } from '../errors';
import { shippedSteps, type StepEntry } from '../step-docs/shipped-steps';
import { didYouMean } from '../text/nearest';
import { groupBy } from '../util/collections';
import type { Io } from './io';

/** What the examples do not show of a parameter. */
const NOTES = {
  '{stubTarget}': 'A step that starts with a target takes either form: the remote NAME, or "[METHOD ]URL".',
  '{stubThing}': 'A name may be exact: I click the button "Save", the 2nd "Remove", the link /^Order \\d+$/.',
  '{stubPlace}': 'A step that names an element or a text may end in a place: I click "Delete" in "Order 7".',
  '{stubState}': 'An element should, or should not, be: visible, enabled, disabled, checked or focused.',
};
const MORE =
  'For what a step does, and the table or text below it, add a word or a title: npx cucumber-stubbed steps held';

/** `steps [WORD]`: an example of every step on a line each, or the steps that mention a word in full. */
export function run(args: string[], { stdout, stderr }: Io): number {
  const wanted = parseArgs({ args, allowPositionals: true }).positionals.join(' ');
  const all = shippedSteps();
  const found = all.filter(({ group, summary, example }) =>
    `${group} ${summary} ${example}`.toLowerCase().includes(wanted.toLowerCase()),
  );
  if (found.length === 0) {
    const words = all.flatMap(({ pattern }) => pattern.replace(/\{\w+\}/g, '').match(/\w{3,}/g) ?? []);
    stderr.write(
      `No step mentions "${wanted}". ${didYouMean(wanted, words) ?? 'Leave the word out to list them all.'}\n`,
    );
    return 1;
  }
  for (const [title, steps] of groupBy(found, ({ group }) => group)) {
    stdout.write(`${title}\n\n${indent(wanted ? steps.map(inFull).join('\n\n') : steps.map(inBrief).join('\n'))}\n\n`);
  }
  for (const [parameter, note] of Object.entries(NOTES)) {
    if (found.some(({ pattern }) => pattern.includes(parameter)))
      stdout.write(`${note}
`);
  }
  if (!wanted) stdout.write(`${MORE}\n`);
  return 0;
}

function inBrief({ example }: StepEntry): string {
  return example.replace(/\n.*/s, '');
}

function inFull({ summary, example }: StepEntry): string {
  return `# ${summary}\n${example}`;
}
