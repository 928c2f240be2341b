// Searches a project's own files for values, which shows that a step's code, a fixture or the app supplied them.

import fs from 'node:fs';
import path from 'node:path';
import { searchable, type ValueSearch } from './given-values';

const TEXT_FILE = /(\.([cm]?[jt]sx?|feature|md|json|ya?ml|[ct]sv|txt|sql|xml|html?|vue|svelte|toml|ini)|^\.env.*)$/i;
const SKIPPED_FOLDER = /^(node_modules|coverage|\..+)$/;
const LARGEST_FILE = 5 * 1024 * 1024;
/** In a very large project the search ends here. It goes level by level, so it has seen what lies nearest. */
const MOST_FILES = 20_000;

/**
 * The terms that stand in a text file under one of the folders. Only files older than `before` count, since a log that
 * was written during the scenario may hold what the page made up.
 */
export function foundInProject(search: ValueSearch, folders: string[], before: number): Set<string> {
  const found = new Set<string>();
  const queue = new Set(folders);
  let count = 0;
  for (const folder of queue) {
    for (const item of attempt(() => fs.readdirSync(folder, { withFileTypes: true })) ?? []) {
      const file = path.join(folder, item.name);
      if (item.isDirectory() && !SKIPPED_FOLDER.test(item.name)) queue.add(file);
      if (!item.isFile() || !TEXT_FILE.test(item.name)) continue;
      if (++count > MOST_FILES) return found;
      const stats = attempt(() => fs.statSync(file));
      if (!stats || stats.size > LARGEST_FILE || stats.mtimeMs > before) continue;
      const text = attempt(() => fs.readFileSync(file, 'latin1')) ?? '';
      for (const term of search.foundIn(searchable(text))) found.add(term);
    }
  }
  return found;
}

/** What cannot be read has supplied nothing. */
function attempt<Result>(read: () => Result): Result | undefined {
  try {
    return read();
  } catch {
    return undefined;
  }
}
