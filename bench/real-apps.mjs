// Whole runs on pages built from real packages, beside playwright-bdd on the same headless shell.
// Usage: node bench/real-apps.mjs [forms] [timers] [--runs 5]
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import mime from 'mime-types';
import { findBrowser } from '../dist/src/browser/launch/find-browser.js';
import { BUILT, buildPages } from '../real-apps/runner/build-pages.mjs';
import { serve } from '../test/support/servers.mjs';
import { playwright, stubbed } from './scenarios/suites.mjs';
import { WHOLE, comparison, interleaved } from './support/beside-peer.mjs';
import { printTable } from './support/stats.mjs';

const { values, positionals } = parseArgs({
  allowPositionals: true,
  options: { runs: { type: 'string', default: '5' } },
});

/** Each scenario runs this often in one process, so that start-up has the share that it has in a small suite. */
const COPIES = 3;

/** With `drivesClock`, Playwright runs a second time, with steps that move `page.clock` on instead of waiting. */
const ROWS = {
  forms: { title: 'forms, dialogs and routing on MUI, Ant Design, Bootstrap and Angular Material' },
  timers: { title: 'a toast that goes, a retry, polling, Sentry and a page with a clock', drivesClock: true },
};
const chosen = positionals.length > 0 ? positionals : Object.keys(ROWS);
if (!chosen.every((name) => Object.hasOwn(ROWS, name)))
  throw new Error(`Choose among: ${Object.keys(ROWS).join(', ')}`);

const source = (name) => fs.readFileSync(path.join(import.meta.dirname, 'real-apps', name), 'utf8');

function copiedScenarios(name) {
  const [head, ...scenarios] = source(`${name}.feature`).split('Scenario:');
  const copies = Array.from({ length: COPIES }, (_, n) => scenarios.map((text) => `Scenario: ${n + 1}.${text}`)).flat();
  return { feature: head + copies.join(''), count: copies.length };
}

/** Playwright's docs have a web server serve the app. These start before the timing, and cost it nothing. */
async function serveSites() {
  const sites = {};
  for (const name of fs.readdirSync(BUILT)) {
    const { url } = await serve((request, response) => {
      const file = path.join(BUILT, name, new URL(request.url, url).pathname.replace(/\/$/, '/index.html'));
      if (!fs.existsSync(file)) return void response.writeHead(404).end();
      response.writeHead(200, { 'content-type': mime.lookup(file) }).end(fs.readFileSync(file));
    });
    sites[name] = url;
  }
  return sites;
}

await buildPages();
const { binary } = findBrowser({});
const sites = await serveSites();
const steps = (drivesClock) =>
  `const SETTINGS = ${JSON.stringify({ sites, drivesClock })};\n${source('playwright-steps.cjs')}`;

const rows = [];
for (const name of chosen) {
  const { feature, count } = copiedScenarios(name);
  const { title, drivesClock } = ROWS[name];
  const suites = [stubbed(feature, binary, { fixtures: BUILT }), playwright(feature, binary, steps(false))];
  if (drivesClock) suites.push(playwright(feature, binary, steps(true)));
  const [ours, theirs, theirsWithClock] = (await interleaved(suites, Number(values.runs)))(WHOLE.figure);
  rows.push([`${count} scenarios: ${title}`, ...comparison(ours, theirs, WHOLE)]);
  if (drivesClock)
    rows.push(["The same, with Playwright's steps driving `page.clock`", ...comparison(ours, theirsWithClock, WHOLE)]);
}
printTable([`${path.basename(binary)}, ${WHOLE.title}`, 'cucumber-stubbed', 'playwright-bdd', 'As fast'], rows);
