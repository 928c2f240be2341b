// The command `doctor`: tries each thing that a scenario needs, in the way that a run would.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { BrowserChoice } from '../browser/launch/browser-choice';
import { isRoot } from '../browser/launch/chromium-args';
import { DRIVERS, installedDriver, versionOf, type FoundBrowser } from '../browser/launch/find-browser';
import { indent, messageOf, StubbedError } from '../errors';
import { resolveOptions } from '../options/resolve';
import type { Settings } from '../options/schema';
import type { Stubbed } from '../session/stubbed';
import { WorkerRuntime } from '../session/worker-runtime';
import { tryApp } from './doctor-app';
import type { Io } from './io';
import { cucumberApi, loadProject } from './project';

/** What is well, or what is amiss without stopping a run. */
type Finding = string | { warning: string };

/** Examines one thing and prints what was found. Resolves with whether a run could go on from there. */
type Check = (title: string, examine: () => Finding | Promise<Finding>) => Promise<boolean>;

/** Prints each finding, and returns the exit code. */
export async function run(args: string[], io: Io): Promise<number> {
  parseArgs({ args });
  let faults = 0;
  const check: Check = async (title, examine) => {
    try {
      const finding = await examine();
      io.stdout.write(
        typeof finding === 'string' ? `✓ ${title}: ${finding}\n` : `! ${title}:\n${indent(finding.warning)}\n`,
      );
      return true;
    } catch (error) {
      faults++;
      io.stdout.write(`✗ ${title}:\n${indent(messageOf(error))}\n`);
      return false;
    }
  };

  let settings: Settings | undefined;
  await check('Node', checkNode);
  if (await check('Cucumber', checkCucumber)) {
    await check('Options', async () => checkFixtures((settings = (await loadProject(io)).settings), io.cwd));
  }
  await checkBrowser(() => settings ?? resolveOptions([], io.env), check, io);
  const app = settings?.app;
  if (app) await check('App', () => tryApp(settings as Settings, app, io));
  io.stdout.write(faults === 0 ? '\nReady to run.\n' : '\nMend what is marked ✗, then run this again.\n');
  return faults === 0 ? 0 : 1;
}

function checkNode(): Finding {
  // chai is loaded with `require`, which these versions cannot yet do for an ES module.
  if (process.features.require_module) return process.versions.node;
  throw new StubbedError(`Version ${process.versions.node} is too old.`, 'Install Node 20.19, 22.12 or later.');
}

function checkCucumber(): Finding {
  cucumberApi();
  const { version } = require('@cucumber/cucumber/package.json') as { version: string };
  if (/^1[23]\./.test(version)) return version;
  throw new StubbedError(
    `Version ${version} is not supported.`,
    'Install 12 or 13: npm install --save-dev @cucumber/cucumber@12',
  );
}

function checkFixtures({ fixtures }: Settings, cwd: string): Finding {
  if (fs.existsSync(path.resolve(cwd, fixtures))) return `valid, with fixtures in ${fixtures}`;
  return { warning: `There is no folder "${fixtures}" for fixtures.\nCreate it, or run: npx cucumber-stubbed init` };
}

/** Starts the browser as a run does, so that it meets the same faults and ends up with the same browser. */
async function checkBrowser(readSettings: () => Settings, check: Check, { cwd, env }: Io): Promise<void> {
  let passedOver: string[] = [];
  const choice = new BrowserChoice((_, failures) => (passedOver = failures));
  let runtime: WorkerRuntime | undefined;
  let stubbed: Stubbed | undefined;
  try {
    const hasStarted = await check('Browser', async () => {
      const settings = readSettings();
      const quiet = {
        build: undefined,
        app: undefined,
        log: undefined,
        proxy: { ...settings.proxy, caFile: undefined },
      };
      runtime = new WorkerRuntime({ ...settings, ...quiet }, { cwd, env }, choice);
      ({ stubbed } = await runtime.begin());
      if (choice.chosen) return describeBrowser(choice.chosen);
      return `on the Selenium Grid at ${URL.parse(settings.browser.remoteUrl ?? '')?.host}`;
    });
    if (!hasStarted) return;
    for (const warning of passedOver) await check('Passed over', () => ({ warning }));
    await check('Driver', () => (choice.chosen ? checkDriver(choice.chosen, env) : "the Grid's"));
    await check('HTTPS stub', () => tryStub(stubbed as Stubbed));
  } finally {
    await runtime?.close();
  }
}

function describeBrowser({ name, binary }: FoundBrowser): string {
  const sandbox = name !== 'firefox' && isRoot() ? ', with its sandbox off, which it cannot use as root' : '';
  return `${name} ${versionOf(binary) ?? '(version unknown)'} at ${binary}${sandbox}`;
}

function checkDriver(browser: FoundBrowser, env: NodeJS.ProcessEnv): Finding {
  const driver = installedDriver(browser, { env });
  if (driver) return `${versionOf(driver) ?? '(version unknown)'} at ${driver}`;
  const version = versionOf(browser.binary) ?? 'unknown';
  const lines =
    browser.name === 'firefox'
      ? [
          'No geckodriver for this Firefox is installed. The steps work without it, but this.stubbed.driver does not.',
          'If you need that, put it on the PATH: https://github.com/mozilla/geckodriver/releases',
        ]
      : [
          `No ${DRIVERS[browser.name]} for version ${version} of the browser is installed. Only this.stubbed.driver and BiDi need it.`,
          'Selenium Manager will download one then. Without internet access, or with SE_OFFLINE, put one on the PATH.',
        ];
  return { warning: lines.join('\n') };
}

async function tryStub(stubbed: Stubbed): Promise<Finding> {
  const body = '<script>fetch("https://api.test/").then((r) => r.text()).then((text) => document.write(text))</script>';
  stubbed.proxy.stub('https://doctor.test/', { body, headers: { 'content-type': 'text/html' } });
  stubbed.proxy.stub('https://api.test/', { text: 'All is well' });
  await stubbed.visit('https://doctor.test/');
  await stubbed.shouldSee('All is well');
  return 'a page fetched it from another origin';
}
