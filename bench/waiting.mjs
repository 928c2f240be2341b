// node bench/waiting.mjs [--only idle|stubbed|playwright] [--count 432] [--workers 10] [--seed 1]
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { findBrowser } from '../dist/src/browser/launch/find-browser.js';
import { assertAllPassed, cucumber, project } from '../test/support/project.mjs';
import { serve } from '../test/support/servers.mjs';
import { CAUSES, KINDS, racyCases, racySite } from './support/racy-cases.mjs';
import { median, printTable, spread } from './support/stats.mjs';

const TIMEOUT = 5000;
/** For both tools. It outlasts every case, so that the right verdict never depends on the time-out. */
const RACY_TIMEOUT = 10_000;
const { values: flags } = parseArgs({
  options: {
    only: { type: 'string' },
    count: { type: 'string', default: '432' },
    workers: { type: 'string', default: '10' },
    seed: { type: 'string', default: '1' },
  },
});
const { binary } = findBrowser();
const options = { timeout: TIMEOUT, browser: { binary } };

const RACERS = {
  stubbed: { title: 'cucumber-stubbed', run: withStubbed },
  playwright: { title: 'Playwright', run: withPlaywright },
};
const PARTS = ['idle', ...Object.keys(RACERS)];
if (flags.only && !PARTS.includes(flags.only))
  throw new Error(`There is no part "${flags.only}". There are: ${PARTS.join(', ')}.`);
const parts = flags.only ? [flags.only] : PARTS;
const racers = parts.flatMap((part) => RACERS[part] ?? []);

if (parts.includes('idle')) await idleChecks();
if (racers.length > 0) await racyChecks();

async function idleChecks() {
  const steps = 'Given the site "https://app.test" is served from "blank"\nWhen I visit "/"\nThen the checks are timed';
  const files = {
    'features/idle.feature': `@stubbed\nFeature: Idle\nScenario: Idle\n${steps}`,
    'features/support/timing.js': fs.readFileSync(path.join(import.meta.dirname, 'support/idle-checks.cjs')),
  };
  const dir = project(files, options);
  assertAllPassed(await cucumber(dir));
  const times = JSON.parse(fs.readFileSync(path.join(dir, 'times.json'), 'utf8'));
  const share = (name) => `${((100 * median(times[name])) / TIMEOUT).toFixed(1)}% of the time-out`;
  printTable(
    ['Check on an idle page', 'Median (range)', 'Which is'],
    [
      ['Passing presence', spread(times.presence, 'ms', 2), ''],
      [
        'Passing absence',
        spread(times.absence, 'ms', 2),
        `${(median(times.absence) / median(times.presence)).toFixed(2)}× the presence`,
      ],
      ['Failing presence', spread(times.failingPresence, 'ms'), share('failingPresence')],
      ['Failing absence', spread(times.failingAbsence, 'ms'), share('failingAbsence')],
    ],
  );
}

async function racyChecks() {
  const cases = racyCases(Number(flags.count), Number(flags.seed));
  const site = await serve(racySite(cases));
  const burners = Array.from({ length: os.availableParallelism() }, () => new Worker('for (;;);', { eval: true }));
  const wrong = [];
  try {
    for (const { run } of racers) {
      const verdicts = await run(cases, site.url);
      wrong.push(cases.filter(({ id, passes }) => verdicts[id] !== passes));
    }
  } finally {
    await Promise.all(burners.map((burner) => burner.terminate()));
  }
  printWrongVerdicts(cases, wrong);
  if (wrong[racers.indexOf(RACERS.stubbed)]?.some((racy) => !isDocumentedLimit(racy))) process.exitCode = 1;
}

/** An absence or a count does not wait for a long timer. Such a wrong verdict is counted, but fails no run. */
function isDocumentedLimit({ cause, check, passes }) {
  return cause === CAUSES.longTimer && check !== 'see' && !passes;
}

/** `wrong` has the cases that each racer got wrong. */
function printWrongVerdicts(cases, wrong) {
  const counts = (belongs) => [cases, ...wrong].map((list) => list.filter(belongs).length);
  const falsely = (belongs, passes) => counts((racy) => belongs(racy) && racy.passes === passes).slice(1);
  const summary = (title, belongs) => [
    title,
    counts(belongs)[0],
    ...falsely(belongs, false),
    ...falsely(belongs, true),
  ];
  const heads = (what) => racers.map(({ title }) => `${what}: ${title}`);
  printTable(
    ['The click starts', 'Cases', ...heads('False passes'), ...heads('False failures')],
    [
      ...Object.values(CAUSES).map((cause) => summary(cause, (racy) => racy.cause === cause)),
      summary('All', () => true),
    ],
  );
  const byKind = KINDS.map(({ cause, name, passes }) => [
    `${cause}: ${name} (must ${passes ? 'pass' : 'fail'})`,
    ...counts((racy) => racy.cause === cause && racy.name === name),
  ]);
  printTable(
    ['Checks with a wrong verdict', 'Cases', ...heads('Wrong')],
    byKind.filter(([, , ...wrongCounts]) => wrongCounts.some(Boolean)),
  );
}

/** A scenario that fails anywhere but at its check, or for another reason, has no verdict, which counts as wrong. */
async function withStubbed(cases, url) {
  const checks = {
    see: ['I should see "Result"', /Expected to see "Result"[^]*Other/],
    'not see': ['I should not see "Result"', /Expected not to see "Result"/],
    once: ['"/track" should have been requested 1 time', /but there were 2/],
  };
  const scenarios = cases.map(
    ({ id, check }) => `Scenario: ${id}\nWhen I visit "${url}/?case=${id}"\nAnd I click "Go"\nThen ${checks[check][0]}`,
  );
  const feature = `@stubbed\nFeature: Racy\n${scenarios.join('\n')}`;
  const dir = project({ 'features/racy.feature': feature }, { ...options, timeout: RACY_TIMEOUT });
  const verdicts = [];
  for (const { name, passed, message } of (await cucumber(dir, { args: ['--parallel', flags.workers] })).scenarios) {
    const racy = cases[Number(name)];
    if (passed || checks[racy.check][1].test(message)) verdicts[racy.id] = passed;
    if (verdicts[racy.id] !== racy.passes && !isDocumentedLimit(racy)) console.error(JSON.stringify(racy), message);
  }
  return verdicts;
}

/** Playwright's retrying assertions, as its documentation recommends them. */
async function withPlaywright(cases, url) {
  const { chromium, expect } = await import('@playwright/test');
  const patience = { timeout: RACY_TIMEOUT };
  const checks = {
    see: (page) => expect(page.getByText('Result')).toBeVisible(patience),
    'not see': (page) => expect(page.getByText('Result')).toBeHidden(patience),
    once: (_, tracked) => expect.poll(() => tracked.length, patience).toBe(1),
  };
  const queue = [...cases];
  const verdicts = [];
  const work = async () => {
    const browser = await chromium.launch({ executablePath: binary });
    // The pages keep no state, and a new context for each would double the time.
    const page = await browser.newPage();
    let tracked = [];
    page.on('request', (request) => request.url().endsWith('/track') && tracked.push(request));
    for (let racy; (racy = queue.shift());) {
      await page.goto(`${url}/?case=${racy.id}`);
      tracked = [];
      await page.getByRole('button', { name: 'Go' }).click();
      verdicts[racy.id] = await checks[racy.check](page, tracked).then(
        () => true,
        () => false,
      );
    }
    await browser.close();
  };
  await Promise.all(Array.from({ length: Number(flags.workers) }, work));
  return verdicts;
}
