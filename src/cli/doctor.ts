import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { DRIVERS, findBrowser, installedDriver, versionOf } from '../browser/launch/find-browser';
import { indent, messageOf, StubbedError } from '../errors';
import { resolveOptions } from '../options/resolve';
import type { Settings } from '../options/schema';
import { WorkerRuntime } from '../session/worker-runtime';
import type { Io } from './io';
import { cucumberApi, loadProject } from './project';

/** What is well, or what is amiss without stopping a run. */
type Finding = string | { warning: string };

/** `doctor`: tries each thing that a scenario needs. */
export async function run(args: string[], io: Io): Promise<number> {
  parseArgs({ args });
  let faults = 0;
  const check = async (title: string, examine: () => Finding | Promise<Finding>): Promise<boolean> => {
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
  const used = () => settings ?? resolveOptions([], io.env);
  if (await check('Browser', () => checkBrowser(used(), io))) {
    await check('Driver', () => checkDriver(used(), io));
    await check('HTTPS stub', () => tryStub(used(), io));
  }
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

function checkBrowser({ browser }: Settings, { env }: Io): Finding {
  if (browser.remoteUrl)
    return `on the Selenium Grid at ${URL.canParse(browser.remoteUrl) ? new URL(browser.remoteUrl).host : '?'}`;
  const { name, binary } = findBrowser(browser, { env });
  return `${name} ${versionOf(binary) ?? '(version unknown)'} at ${binary}`;
}

function checkDriver({ browser }: Settings, { env }: Io): Finding {
  if (browser.remoteUrl) return "the Grid's";
  const found = findBrowser(browser, { env });
  const driver = installedDriver(found, { env });
  if (driver) return `${versionOf(driver) ?? '(version unknown)'} at ${driver}`;
  return {
    warning:
      `No ${DRIVERS[found.name]} for version ${versionOf(found.binary) ?? 'unknown'} of the browser is installed.\n` +
      'Selenium Manager will download one when it is needed. Without internet access, put one on the PATH.',
  };
}

async function tryStub(settings: Settings, { cwd, env }: Io): Promise<Finding> {
  const quiet = { build: undefined, log: undefined, proxy: { ...settings.proxy, caFile: undefined } };
  const session = new WorkerRuntime({ ...settings, ...quiet }, { cwd, env });
  try {
    const { stubbed } = await session.begin();
    const body =
      '<script>fetch("https://api.test/").then((r) => r.text()).then((text) => document.write(text))</script>';
    stubbed.proxy.stub('https://doctor.test/', { body, headers: { 'content-type': 'text/html' } });
    stubbed.proxy.stub('https://api.test/', { text: 'All is well' });
    await stubbed.visit('https://doctor.test/');
    await stubbed.shouldSee('All is well');
    return 'a page fetched it from another origin';
  } finally {
    await session.close();
  }
}
