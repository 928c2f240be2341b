import fs from 'node:fs';
import path from 'node:path';
import type { BrowserSettings } from '../browser-options';

export type BrowserName = NonNullable<BrowserSettings['name']>;

export interface Machine {
  env: NodeJS.ProcessEnv;
  platform: NodeJS.Platform;
}

interface Places {
  commands: string[];
  linux: string[];
  /** Below an Applications folder. */
  darwin: string[];
  /** Below a folder of programs. */
  win32: string[];
}

const HEADLESS_SHELLS = ['chromium-headless-shell', 'chrome-headless-shell'];

const PLACES: Record<BrowserName, Places> = {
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

export function isProgram(file: string): boolean {
  try {
    if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return false;
    fs.accessSync(file, fs.constants.X_OK);
    return true;
  } catch {
    return false;
  }
}

/** Every program of that name in the `first` folders and on the PATH. */
export function programsNamed(command: string, { env, platform }: Machine, first: string[] = []): string[] {
  const file = platform === 'win32' && !/\.exe$/i.test(command) ? `${command}.exe` : command;
  const folders = [...first, ...(env.PATH ?? env.Path ?? '').split(path.delimiter)].filter(Boolean);
  return [...new Set(folders.map((folder) => path.resolve(folder, file)))].filter(isProgram);
}

function usualPaths(places: Places, { env, platform }: Machine): string[] {
  const below = (roots: (string | undefined)[], files: string[]) =>
    roots.flatMap((root) => (root ? files.map((file) => path.join(root, file)) : []));
  if (platform === 'darwin') return below(['/Applications', env.HOME && `${env.HOME}/Applications`], places.darwin);
  if (platform === 'win32') return below([env.PROGRAMFILES, env['PROGRAMFILES(X86)'], env.LOCALAPPDATA], places.win32);
  return places.linux;
}

/** The best installed copy. Without a window that is the headless shell, which is about twice as fast. */
export function installedBinary(name: BrowserName, headless: boolean, machine: Machine): string | undefined {
  const places = PLACES[name];
  const commands = [...(name === 'chromium' && headless ? HEADLESS_SHELLS : []), ...places.commands];
  return (
    commands.flatMap((command) => programsNamed(command, machine))[0] ?? usualPaths(places, machine).find(isProgram)
  );
}

export function isHeadlessShell(binary: string): boolean {
  return /headless[-_]shell/i.test(path.basename(binary));
}
