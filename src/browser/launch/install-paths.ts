// Where browsers are installed on Linux, macOS and Windows, and under which names.
import fs from 'node:fs';
import path from 'node:path';
import type { BrowserSettings } from '../browser-options';

export type BrowserName = NonNullable<BrowserSettings['name']>;

export interface Machine {
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
}

interface InstallPaths {
  commands: string[];
  linux: string[];
  /** Below an Applications folder. */
  darwin: string[];
  /** Below a folder of programs. */
  win32: string[];
}

const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];

const WINDOWS_PROGRAM_FOLDERS = ['PROGRAMFILES', 'PROGRAMW6432', 'PROGRAMFILES(X86)', 'LOCALAPPDATA'];

const INSTALL_PATHS: Record<BrowserName, InstallPaths> = {
  chromium: {
    commands: ['chromium', 'chromium-browser'],
    linux: [],
    darwin: ['Chromium.app/Contents/MacOS/Chromium'],
    win32: ['Chromium/Application/chrome.exe'],
  },
  chrome: {
    commands: ['google-chrome', 'google-chrome-stable', 'chrome'],
    linux: ['/opt/google/chrome/chrome'],
    darwin: ['Google Chrome.app/Contents/MacOS/Google Chrome'],
    win32: ['Google/Chrome/Application/chrome.exe'],
  },
  edge: {
    commands: ['microsoft-edge', 'microsoft-edge-stable', 'msedge'],
    linux: ['/opt/microsoft/msedge/msedge'],
    darwin: ['Microsoft Edge.app/Contents/MacOS/Microsoft Edge'],
    win32: ['Microsoft/Edge/Application/msedge.exe'],
  },
  firefox: {
    commands: ['firefox', 'firefox-esr'],
    linux: [],
    darwin: ['Firefox.app/Contents/MacOS/firefox'],
    win32: ['Mozilla Firefox/firefox.exe'],
  },
};

/** Whether the file exists and may be run. */
export function isProgram(file: string): boolean {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** On Windows a variable's name has no case, but in a worker thread Node looks it up as it is written. */
function variable(name: string, { env, platform }: Machine): string | undefined {
  if (platform !== 'win32') return env[name];
  return Object.entries(env).find(([key]) => key.toUpperCase() === name)?.[1];
}

/** Every program of that name in the `first` folders and on the PATH. */
export function programsNamed(command: string, machine: Machine, first: string[] = []): string[] {
  const file = machine.platform === 'win32' && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  const folders = [...first, ...(variable('PATH', machine) ?? '').split(path.delimiter)].filter(Boolean);
  return [...new Set(folders.map((folder) => path.resolve(folder, file)))].filter(isProgram);
}

function usualPaths(paths: InstallPaths, machine: Machine): string[] {
  const { env, platform } = machine;
  const below = (roots: (string | undefined)[], files: string[]) =>
    roots.flatMap((root) => (root ? files.map((file) => path.join(root, file)) : []));
  if (platform === 'darwin') return below(['/Applications', env.HOME && `${env.HOME}/Applications`], paths.darwin);
  if (platform !== 'win32') return paths.linux;
  const roots = WINDOWS_PROGRAM_FOLDERS.map((name) => variable(name, machine));
  return below(roots, paths.win32);
}

/** The installed copies, best first. Without a window that is the headless shell, which is about twice as fast. */
export function installedBinaries(name: BrowserName, headless: boolean, machine: Machine): string[] {
  const paths = INSTALL_PATHS[name];
  const commands = [...(name === 'chromium' && headless ? HEADLESS_SHELLS : []), ...paths.commands];
  const onPath = commands.flatMap((command) => programsNamed(command, machine));
  // The program in its usual place is, as a rule, the one that the command on the PATH starts.
  const copies = onPath.length > 0 ? onPath : usualPaths(paths, machine).filter(isProgram);
  const targets = copies.map((copy) => fs.realpathSync(copy));
  return copies.filter((_, index) => targets.indexOf(targets[index] as string) === index);
}

/** Whether it is the build of Chromium that has no window at all. */
export function isHeadlessShell(binary: string): boolean {
  return /headless[-_]shell/i.test(path.basename(binary));
}
