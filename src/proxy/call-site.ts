// Finds where in the user's code a stub was declared.
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { PACKAGE_ROOT } from '../package-root';

/** With source maps on, the library's frames name its sources and not its build. */
const OWN_FOLDERS = ['src', 'dist/src'].map((folder) => path.join(PACKAGE_ROOT, folder, path.sep));

/** The `file:line` of the user's code that called into the library. */
export function callSite(cwd: string): string {
  for (const frame of new Error().stack?.split('\n').slice(1) ?? []) {
    const [, location = '', line] = /(?:\(|at (?:async )?)((?:file:|\/|[a-z]:\\).*):(\d+):\d+\)?$/i.exec(frame) ?? [];
    const file = location.startsWith('file:') ? fileURLToPath(location) : location;
    const isOwn = OWN_FOLDERS.some((folder) => file.startsWith(folder));
    if (file && !isOwn) return `${path.relative(cwd, file)}:${line}`;
  }
  return 'in code';
}
