// Browsers that are installed as a snap or a Flatpak. They have a /tmp of their own, and cannot see a profile in ours.
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';

/** A longer file is the browser itself, and not a script that starts it. */
const LONGEST_SCRIPT = 16_384;

export interface Confinement {
  /** The snap's name or the Flatpak's id. */
  packageName: string;
  /** A folder that both the browser and this process may write. */
  sharedFolder: string;
}

/** How the program is confined, or `undefined` if it is not. */
export function confinementOf(program: string, env: NodeJS.ProcessEnv): Confinement | undefined {
  if (process.platform !== 'linux') return undefined;
  const target = fs.realpathSync(program);
  // Ubuntu's /usr/bin/firefox and /usr/bin/chromium-browser are scripts that start the snap.
  const script = fs.statSync(target).size <= LONGEST_SCRIPT ? fs.readFileSync(target, 'latin1') : '';
  const commands = script.replace(/^\s*#.*/gm, '');
  const snap = snapCommand(program, target) ?? /\/snap\/bin\/([\w-]+)/.exec(commands)?.[1];
  const flatpak = /\bflatpak run\b.*?\s([a-z]\w*(?:\.[\w-]+){2,})/.exec(commands)?.[1];
  const home = () => env.HOME ?? os.homedir();
  if (flatpak) return { packageName: flatpak, sharedFolder: path.join(home(), '.var/app', flatpak, 'cache') };
  if (!snap) return undefined;
  // The Firefox snap brings geckodriver along, under a name that does not tell.
  const packageName = snap === 'geckodriver' ? 'firefox' : snap;
  return { packageName, sharedFolder: path.join(home(), 'snap', packageName, 'common') };
}

/** A snap's command is a link to the program `snap`, named `SNAP` or `SNAP.APP`. Other links may lead to that one. */
function snapCommand(program: string, target: string): string | undefined {
  if (path.basename(target) !== 'snap') return undefined;
  let command = program;
  for (let link = program; fs.lstatSync(link).isSymbolicLink();) {
    if (path.basename(link) !== 'snap') command = link;
    link = path.resolve(fs.realpathSync(path.dirname(link)), fs.readlinkSync(link));
  }
  return path.basename(command).split('.')[0];
}
