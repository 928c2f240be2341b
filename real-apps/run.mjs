// Runs the features on the real apps, and fails on a wrong verdict that is not known. README.md has the arguments.
import { randomInt } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { findBrowser } from '../dist/src/browser/launch/find-browser.js';
import { buildPages } from './runner/build-pages.mjs';
import { SUITE } from './runner/install.mjs';
import { keepCoresBusy } from './runner/keep-busy.mjs';
import { runFeatures } from './runner/run-features.mjs';

const { values: flags, positionals: words } = parseArgs({
  allowPositionals: true,
  options: {
    browser: { type: 'string', default: 'shell' },
    busy: { type: 'boolean' },
    clock: { type: 'string' },
    name: { type: 'string' },
    order: { type: 'string' },
    parallel: { type: 'string' },
    repeat: { type: 'string', default: '1' },
    slowest: { type: 'string' },
    'write-known': { type: 'boolean' },
  },
});

const BROWSERS = {
  shell: () => ({ binary: findBrowser({}).binary }),
  chromium: () => ({ binary: findBrowser({ headless: false }).binary }),
  firefox: () => ({ name: 'firefox' }),
};
const CLOCKS = { skip: ['skip'], real: ['real'], both: ['skip', 'real'] };
const WHOLE = path.join(SUITE, 'whole');
const KNOWN_FILE = path.join(SUITE, 'known-wrong.json');
const KNOWN = JSON.parse(fs.readFileSync(KNOWN_FILE, 'utf8'));

function stop(message) {
  console.error(message);
  process.exit(2);
}

function choose(flag, choices) {
  if (!Object.hasOwn(choices, flags[flag])) stop(`--${flag} takes one of: ${Object.keys(choices).join(', ')}.`);
  return choices[flags[flag]];
}

function count(flag) {
  if (!/^[1-9]\d*$/.test(flags[flag])) stop(`--${flag} takes a whole number above 0.`);
  return Number(flags[flag]);
}

const browser = choose('browser', BROWSERS)();
const clocks = flags.clock ? choose('clock', CLOCKS) : [undefined];
const repeats = count('repeat');
const slowest = flags.slowest && count('slowest');
if (flags.order !== undefined && !/^random(:\w+)?$/.test(flags.order)) {
  stop('--order takes random or random:SEED, with a seed of letters and digits.');
}
const cucumberArguments = [
  ...(flags.name ? ['--name', flags.name] : []),
  ...(flags.parallel ? ['--parallel', String(count('parallel'))] : []),
];
// The pages share one run of Cucumber. Each whole app has a folder, and a run, of its own.
const folders = [SUITE, ...fs.readdirSync(WHOLE).map((app) => path.join(WHOLE, app))];
const featuresIn = (folder) => fs.readdirSync(path.join(folder, 'features'));
const features = folders.flatMap(featuresIn);
const unmatched = words.find((word) => !features.some((file) => file.includes(word)));
if (unmatched) stop(`No feature file's name holds "${unmatched}". There are: ${features.join(', ')}.`);
const isChosen = (file) => words.length === 0 || words.some((word) => file.includes(word));

/** The seed is drawn here, since Cucumber would draw another for each folder. */
function nextOrder() {
  if (!flags.order) return [];
  const order = flags.order === 'random' ? `random:${randomInt(1e6)}` : flags.order;
  console.log(`Shuffling with --order ${order}`);
  return ['--order', order];
}

async function runAll(options, order) {
  const args = [...cucumberArguments, ...order];
  const results = [];
  for (const folder of folders) {
    const files = featuresIn(folder).flatMap((file) => (isChosen(file) ? `features/${file}` : []));
    if (files.length > 0) results.push(...(await runFeatures(folder, files, options, args)));
  }
  if (results.length === 0) stop('No scenario has that name.');
  return results;
}

await buildPages();
if (flags.busy) console.log(`Keeping ${keepCoresBusy()} cores busy.`);

/** A scenario's id → its result in each run. */
const results = new Map();
for (let round = 0; round < repeats; round++) {
  const order = nextOrder();
  for (const clock of clocks) {
    const began = performance.now();
    const run = await runAll({ browser, clock }, order);
    for (const result of run) results.set(result.id, [...(results.get(result.id) ?? []), { ...result, clock }]);
    const seconds = ((performance.now() - began) / 1000).toFixed(1);
    console.log(`Ran ${run.length} scenarios in ${seconds} s${clock ? ` with the clock "${clock}"` : ''}.`);
  }
}

if (flags['write-known']) {
  for (const [id, runs] of results) {
    const { wrong } = runs.find((run) => run.wrong) ?? {};
    if (wrong) KNOWN[id] = { ...KNOWN[id], what: wrong.split('\n')[0] };
    else if (!KNOWN[id]?.sometimes && !KNOWN[id]?.browsers) delete KNOWN[id];
  }
  fs.writeFileSync(KNOWN_FILE, `${JSON.stringify(KNOWN, undefined, 2)}\n`);
}

const indent = (text) => text.replace(/^/gm, '    ');
const tally = { passed: 0, failed: 0, known: 0 };

function note(outcome, heading, details) {
  tally[outcome]++;
  if (heading) console.log(`\n${heading}${details ? `\n${indent(details)}` : ''}`);
}

for (const [id, runs] of results) {
  const known = (KNOWN[id]?.browsers ?? [flags.browser]).includes(flags.browser) ? KNOWN[id] : undefined;
  const wrong = runs.filter((run) => run.wrong);
  const share = runs.length > 1 ? ` (${wrong.length} of ${runs.length} runs)` : '';
  const wrongClocks = [...new Set(wrong.map(({ clock }) => clock))];
  if (wrongClocks.length > 0 && wrongClocks.length < clocks.length && !known?.sometimes) {
    note('failed', `WRONG ONLY WITH THE CLOCK "${wrongClocks[0]}" ${id}${share}`, wrong[0].wrong);
  } else if (wrong.length > 0) {
    note(known ? 'known' : 'failed', `${known ? 'KNOWN' : 'WRONG'} ${id}${share}`, wrong[0].wrong);
  } else if (known && !known.sometimes) {
    note('failed', `NOW RIGHT ${id}`, 'Take it out of known-wrong.json.');
  } else note('passed');
}
if (words.length === 0 && !flags.name) {
  for (const id of Object.keys(KNOWN).filter((id) => !results.has(id))) {
    note('failed', `NO SUCH SCENARIO ${id}`, 'Take it out of known-wrong.json.');
  }
}

if (slowest) {
  const steps = [...results.values()].flat().flatMap(({ id, steps }) => steps.map((step) => ({ id, ...step })));
  console.log('\nThe slowest steps:');
  for (const { ms, text, id } of steps.sort((a, b) => b.ms - a.ms).slice(0, slowest)) {
    console.log(`${ms.toFixed(0).padStart(7)} ms  ${text}  (${id})`);
  }
}

console.log(tally.known > 0 ? `\n${tally.known} known wrong verdicts, which count as neither` : '');
console.log(`${tally.passed} passed, ${tally.failed} failed`);
process.exitCode = tally.failed > 0 ? 1 : 0;
