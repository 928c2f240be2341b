// The environment variables that a local browser is started with.
import fs from 'node:fs';
import path from 'node:path';
import type { LaunchPlan } from '../browser';

/** Chromium puts a socket in its temporary folder, and the path of a socket cannot pass about 100 bytes. */
const LONGEST_TMPDIR = 55;

/** Where in a home a browser writes, whatever its profile, and the variables that move those places. */
const WRITTEN_IN_HOME = ['.mozilla', '.config', '.cache'];
const HOME_FOLDERS = ['XDG_CONFIG_HOME', 'XDG_CACHE_HOME', 'XDG_DATA_HOME'];

/** What a window needs of the desktop's session. */
const DESKTOP_FILES = ['XDG_RUNTIME_DIR', 'XAUTHORITY'];

/**
 * The run's variables, with the temporary `folder` in place of a home that is not the user's own to write. In GitHub's
 * container jobs and under sudo it is another user's, and Firefox then refuses to run. In a read-only one it hangs.
 */
export function browserEnv({ env, settings }: LaunchPlan, folder: string): NodeJS.ProcessEnv {
  const result = { ...env, ...(Buffer.byteLength(folder) <= LONGEST_TMPDIR && { TMPDIR: folder }) };
  if (process.platform === 'win32') return result;
  const unusable = [...HOME_FOLDERS, ...(settings.headless ? DESKTOP_FILES : [])].filter((name) => !isOwn(env[name]));
  const kept = Object.fromEntries(Object.entries(result).filter(([name]) => !unusable.includes(name)));
  return env.HOME && isUsableHome(env.HOME) ? kept : { ...kept, HOME: folder };
}

function isUsableHome(home: string): boolean {
  const written = WRITTEN_IN_HOME.map((name) => path.join(home, name)).filter((folder) => fs.existsSync(folder));
  if (![home, ...written].every(isOwn)) return false;
  try {
    // Root is told that it may write anywhere, so only a try shows it.
    fs.rmdirSync(fs.mkdtempSync(path.join(home, '.stubbed-')));
    return true;
  } catch {
    return false;
  }
}

function isOwn(file: string | undefined): boolean {
  if (!file) return false;
  try {
    fs.accessSync(file, fs.constants.W_OK);
    return fs.statSync(file).uid === process.getuid?.();
  } catch {
    return false;
  }
}
