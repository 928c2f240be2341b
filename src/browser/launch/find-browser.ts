// Finds the browsers that could be started, and their WebDriver programs.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { StubbedError, indent, messageOf } from '../../errors';
import type { BrowserSettings } from '../browser-options';
import { confinementOf } from './confinement';
import {
  installedBinaries,
  isHeadlessShell,
  isProgram,
  programsNamed,
  type BrowserName,
  type Machine,
} from './install-paths';

export interface FoundBrowser {
  name: BrowserName;
  binary: string;
}

export interface Search {
  env?: NodeJS.ProcessEnv;
  platform?: NodeJS.Platform;
  /** Whether Selenium Manager may download what is not installed. It may, unless this is false. */
  download?: boolean;
}

export const DRIVERS: Record<BrowserName, string> = {
  chromium: 'chromedriver',
  chrome: 'chromedriver',
  edge: 'msedgedriver',
  firefox: 'geckodriver',
};

const INSTALL: Record<BrowserName, { linux: string; darwin: string; win32: string }> = {
  chromium: {
    linux: 'sudo apt-get install chromium chromium-driver',
    darwin: 'brew install --cask google-chrome',
    win32: 'winget install Google.Chrome',
  },
  get chrome() {
    return this.chromium;
  },
  edge: {
    linux: 'the package from https://www.microsoft.com/edge',
    darwin: 'brew install --cask microsoft-edge',
    win32: 'winget install Microsoft.Edge',
  },
  firefox: {
    linux: 'sudo apt-get install firefox-esr',
    darwin: 'brew install --cask firefox',
    win32: 'winget install Mozilla.Firefox',
  },
};

const SETTING = 'browser.binary (or STUBBED_BROWSER_BINARY)';

/** The browser to try first. */
export function findBrowser(settings: Partial<BrowserSettings> = {}, search: Search = {}): FoundBrowser {
  return findBrowsers(settings, search)[0];
}

/**
 * The browsers that the settings allow, best first: `browser.binary`, or else those under the usual names and in the
 * usual places, or else Selenium Manager's. With none, the error says what to install.
 */
export function findBrowsers(settings: Partial<BrowserSettings>, search: Search): [FoundBrowser, ...FoundBrowser[]] {
  const { name, binary, protocol, headless = true } = settings;
  const machine = machineOf(search);
  if (binary) return [{ name: name ?? nameOf(binary), binary: configuredBinary(binary, headless, machine) }];

  const names: BrowserName[] =
    name === 'chrome' ? ['chrome', 'chromium'] : name ? [name] : ['chromium', 'chrome', 'edge', 'firefox'];
  const installed = names
    .filter((name) => name !== 'firefox' || protocol !== 'devtools')
    .flatMap((name) => installedBinaries(name, headless, machine).map((binary) => ({ name, binary })));
  // Asking for versions takes time, so it is done only where there is a choice. Firefox is the last resort.
  const rivals = names.flatMap((name) => (name !== 'firefox' && installed.find((one) => one.name === name)) || []);
  const best = (rivals.length > 1 && rivals.find((browser) => installedDriver(browser, machine))) || installed[0];
  // Whoever named a browser gets another copy of it at most, never another browser.
  if (best) return [best, ...installed.filter((other) => other !== best && (!name || other.name === best.name))];

  const wanted = name ?? 'chrome';
  const system = machine.platform === 'darwin' || machine.platform === 'win32' ? machine.platform : 'linux';
  const missing = (why?: string) =>
    new StubbedError(
      name ? `No ${name} browser was found.` : 'No browser was found: not Chromium, Chrome, Edge or Firefox.',
      why,
      `Install one:\n  ${INSTALL[wanted][system]}`,
      `Or set ${SETTING} to the path of one that is installed.`,
    );
  return [{ name: wanted, binary: askSeleniumManager('browserPath', wanted, [], search, missing) }];
}

/** The WebDriver program that fits the browser: an installed one, or else Selenium Manager's. */
export function findDriver(browser: FoundBrowser, search: Search = {}): string {
  const machine = machineOf(search);
  const installed = installedDriver(browser, machine);
  if (installed) return installed;
  const missing = (why?: string) =>
    new StubbedError(
      `No ${DRIVERS[browser.name]} was found for ${browser.binary} (version ${versionOf(browser.binary) ?? 'unknown'}).`,
      ...driversNear(browser, machine).map((driver) => `  ${driver} is version ${versionOf(driver) ?? 'unknown'}.`),
      why,
      browser.name === 'firefox'
        ? 'Install geckodriver on the PATH: https://github.com/mozilla/geckodriver/releases'
        : `Install a ${DRIVERS[browser.name]} of the same major version on the PATH (on Debian, the package chromium-driver).`,
    );
  return askSeleniumManager('driverPath', browser.name, ['--browser-path', browser.binary], search, missing);
}

/** The installed WebDriver program that fits the browser, if there is one. */
export function installedDriver(browser: FoundBrowser, search: Search = {}): string | undefined {
  const drivers = driversNear(browser, machineOf(search));
  if (drivers.length === 0) return undefined;
  if (browser.name === 'firefox') {
    // geckodriver serves Firefoxes of many versions, but a snap's serves only that snap, and no other serves a snap.
    const packageOf = (program: string) => confinementOf(program, machineOf(search).env)?.packageName;
    return drivers.find((driver) => packageOf(driver) === packageOf(browser.binary));
  }
  const major = (program: string) => versionOf(program)?.split('.')[0];
  const wanted = major(browser.binary);
  return drivers.find((driver) => wanted === undefined || major(driver) === wanted);
}

/** The version of a browser or driver, such as `140.0.7339.80`, if it tells. */
export function versionOf(program: string): string | undefined {
  if (/(chrome|msedge)\.exe$/i.test(program)) {
    // On Windows these open a window instead of answering, but keep their files in a folder named for the version.
    const versions = fs.readdirSync(path.dirname(program)).filter((entry) => /^\d+(\.\d+){3}$/.test(entry));
    return versions.sort((a, b) => parseInt(b) - parseInt(a))[0];
  }
  const { stdout } = spawnSync(program, ['--version'], { encoding: 'utf8', timeout: 20_000, windowsHide: true });
  return /\d+(\.\d+)+/.exec(stdout ?? '')?.[0];
}

function machineOf({ env = process.env, platform = process.platform }: Search): Machine {
  return { env, platform };
}

function driversNear({ name, binary }: FoundBrowser, machine: Machine): string[] {
  return programsNamed(DRIVERS[name], machine, [path.dirname(binary)]);
}

function nameOf(binary: string): BrowserName {
  const file = path.basename(binary).toLowerCase();
  if (file.includes('firefox')) return 'firefox';
  if (file.includes('edge')) return 'edge';
  return file.includes('chromium') ? 'chromium' : 'chrome';
}

function configuredBinary(binary: string, headless: boolean, machine: Machine): string {
  const file = /[\\/]/.test(binary)
    ? path.resolve(binary)
    : (programsNamed(binary, machine)[0] ?? path.resolve(binary));
  if (!isProgram(file)) {
    const inside = /\.app$/.test(file) ? ' On macOS the program lies in Contents/MacOS, inside the .app folder.' : '';
    throw new StubbedError(
      `${SETTING} is "${binary}", which ${fs.existsSync(file) ? 'is not a program that can be run' : 'does not exist'}.`,
      `Set it to the browser's executable, or leave it out to have one found.${inside}`,
    );
  }
  if (!headless && isHeadlessShell(file)) {
    throw new StubbedError(
      `${binary} cannot show a window, which STUBBED_HEADED or browser.headless asks for.`,
      `Set ${SETTING} to a full browser, or leave it out to have one found.`,
    );
  }
  return file;
}

interface ManagedPaths {
  browserPath: string;
  driverPath: string;
}

function askSeleniumManager(
  wanted: keyof ManagedPaths,
  name: BrowserName,
  args: string[],
  search: Search,
  missing: (why?: string) => Error,
): string {
  if (search.download === false) throw missing();
  const manager = require('selenium-webdriver/common/seleniumManager') as { binaryPaths(args: string[]): ManagedPaths };
  const browser = name === 'chromium' ? 'chrome' : name;
  let paths: ManagedPaths;
  try {
    paths = manager.binaryPaths(['--browser', browser, ...args, '--avoid-stats', '--output', 'json']);
  } catch (error) {
    throw missing(`Selenium Manager could not supply one:\n${indent(messageOf(error).trim())}`);
  }
  // When it may not download, it reports success with an empty path.
  if (paths[wanted]) return paths[wanted];
  throw missing('Selenium Manager has none in its cache and downloaded none, as happens when SE_OFFLINE is set.');
}
