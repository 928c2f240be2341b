// Whole runs of the same feature file, beside playwright-bdd on the same browser binary.
// Usage: node bench/scenarios.mjs [fifty] [cold] [requests] [growth] [--runs N] [--browser shell|full]
import path from 'node:path';
import { parseArgs } from 'node:util';
import { findBrowser } from '../dist/src/browser/launch/find-browser.js';
import { playwright, stubbed } from './scenarios/suites.mjs';
import { WHOLE, comparison, interleaved } from './support/beside-peer.mjs';
import { median, printTable, spread } from './support/stats.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string' }, browser: { type: 'string' } },
});
const BINARIES = { shell: findBrowser({}).binary, full: findBrowser({ headless: false }).binary };
const binaries = new Set(values.browser ? [BINARIES[values.browser]] : Object.values(BINARIES));

const LOGS = {
  answered: ['[EXAMPLE] Remote fetch successful', '[EXAMPLE] BTC to ETH: 0.03619999'],
  failed: ['[EXAMPLE] Remote fetch failed'],
};

/** The two scenarios of the example, in turn. `extra` adds a step to a scenario by its number. */
function ticker(count, extra = {}) {
  const scenario = (n) => `
    Scenario: Number ${n}
      Given the remote ticker returns ${n % 2 ? 'fixture "remote.json"' : 'status 404'}
      When I visit "/"
      Then window.logs should equal ${JSON.stringify(n % 2 ? LOGS.answered : LOGS.failed)}
      ${extra[n] ?? ''}`;
  return `
    @stubbed
    Feature: Ticker
      Background:
        Given the site "http://myfancypage.test" is served from "ticker"
      ${Array.from({ length: count }, (_, n) => scenario(n + 1)).join('')}`;
}

const MANY_REQUESTS = `
  @stubbed
  Feature: Many requests
    Scenario: Five hundred
      Given the site "https://app.test" is served from "many"
      And the remote items returns fixture "remote.json"
      When I visit "/"
      Then window.logs should equal [500]
      And the page's time is noted`;

const runsOr = (usual) => Number(values.runs ?? usual);

const PREPARED = { ...WHOLE, figure: 'prepared', title: 'with bddgen' };
const IN_PAGE = { figure: 'took', title: 'timed in the page', unit: 'ms', digits: 0 };

const besidePeer =
  (work, feature, { runs, figures = [WHOLE] }) =>
  async () => {
    const rows = [];
    for (const binary of binaries) {
      const valuesOf = await interleaved([stubbed(feature, binary), playwright(feature, binary)], runsOr(runs));
      for (const kind of figures) {
        rows.push([`${path.basename(binary)}, ${kind.title}`, ...comparison(...valuesOf(kind.figure), kind)]);
      }
    }
    printTable([work, 'cucumber-stubbed', 'playwright-bdd', 'As fast'], rows);
  };

async function growth() {
  if (process.platform !== 'linux') return console.log('The growth benchmark reads /proc, so it needs Linux.');
  const feature = (count) =>
    ticker(count, {
      1: 'And the clock starts',
      [count]: `And the clock and the memory are read after ${count - 1} more scenarios`,
    });
  const FIGURES = {
    each: ['Time per scenario', 'ms'],
    runner: ["Runner's memory", 'MB'],
    browser: ["Browser's memory", 'MB'],
  };
  for (const binary of binaries) {
    const valuesOf = await interleaved(
      [50, 500].map((count) => stubbed(feature(count), binary)),
      runsOr(3),
    );
    const rows = Object.entries(FIGURES).map(([figure, [title, unit]]) => {
      const [short, long] = valuesOf(figure);
      return [
        title,
        spread(short, unit),
        spread(long, unit),
        `${Math.round((median(long) / median(short) - 1) * 100)}%`,
      ];
    });
    printTable([path.basename(binary), '50 scenarios', '500 scenarios', 'Change'], rows);
  }
}

const BENCHMARKS = {
  fifty: besidePeer('50 ticker scenarios', ticker(50), { runs: 5, figures: [WHOLE, PREPARED] }),
  cold: besidePeer('2 scenarios, cold', ticker(2), { runs: 5 }),
  requests: besidePeer('500 HTTPS requests', MANY_REQUESTS, { runs: 5, figures: [WHOLE, IN_PAGE] }),
  growth,
};

for (const name of positionals.length > 0 ? positionals : Object.keys(BENCHMARKS)) {
  if (!Object.hasOwn(BENCHMARKS, name)) throw new Error(`Choose among: ${Object.keys(BENCHMARKS).join(', ')}`);
  await BENCHMARKS[name]();
}
