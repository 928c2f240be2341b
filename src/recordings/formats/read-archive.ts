// Opens a recording of any format that is known here.

import fs from 'node:fs';
import path from 'node:path';
import { StubbedError } from '../../errors';
import { locateFixture } from '../../fixtures/find-fixture';
import { decompress } from '../../http/body';
import { stepString, truncate } from '../../text/quote';
import type { Archive } from '../entry';
import { obtain } from '../../util/collections';
import { readBillyCache } from './billy';
import { readHar } from './har-reader';
import { Allowance, textOfFile } from './untrusted-input';

const YAML = /\.ya?ml$/i;

/** The files of a folder that a test of their names accepts. */
function filesIn(folder: string, pattern: RegExp): string[] {
  const names = fs.readdirSync(folder).filter((name) => pattern.test(name) && !name.startsWith('.'));
  return names.sort().map((name) => path.join(folder, name));
}

/** `cache#checkout` is the scope "checkout" of a Puffing Billy cache, unless a file has that very name. */
export function locateArchive(root: string, written: string): { file: string; billyScope?: string } {
  try {
    return { file: locateFixture(root, written) };
  } catch (error) {
    const [, name, billyScope] = /^([^#]+)#(.*)$/s.exec(written) ?? [];
    if (name === undefined) throw error;
    return { file: locateFixture(root, name), billyScope };
  }
}

/** Differs whenever what `readArchive` would give does. */
export function revisionOf(location: string): string {
  const files = fs.statSync(location).isDirectory() ? filesIn(location, /./) : [location];
  const stats = files.map((file) => fs.statSync(file, { throwIfNoEntry: false }));
  return stats.map((each) => `${each?.ino} ${each?.size} ${each?.mtimeMs}`).join();
}

/** Reads a HAR, plain, gzipped or in a zip, or a Puffing Billy cache. `name` stands for it in errors. */
export async function readArchive(location: string, name: string, billyScope?: string): Promise<Archive> {
  const allowance = new Allowance(name);
  const isFolder = fs.statSync(location, { throwIfNoEntry: false })?.isDirectory();
  const yaml = isFolder ? filesIn(location, YAML) : YAML.test(location) ? [location] : [];
  if (yaml.length > 0) {
    return { own: false, entries: await readBillyCache(yaml, name, allowance, billyScope) };
  }
  if (billyScope !== undefined) {
    throw new StubbedError(`${name} is not a Puffing Billy cache, so it has no scopes.`, `Leave out "#${billyScope}".`);
  }
  if (isFolder) {
    const [har] = filesIn(location, /\.(har|zip)$/i);
    throw new StubbedError(
      `${name} is a folder, but not a Puffing Billy cache: it holds no .yml files.`,
      har
        ? `Did you mean ${stepString(`${name}/${path.basename(har)}`)}?`
        : 'Name the folder that holds them, or a HAR.',
    );
  }

  let bytes = await allowance.read(location);
  let attachment = attachmentsIn(path.dirname(location), allowance);
  if (bytes.toString('hex', 0, 2) === '1f8b') bytes = await decompress(bytes, 'gzip', name);
  if (bytes.toString('latin1', 0, 2) === 'PK') {
    const { har, beside } = (require('./zip') as typeof import('./zip')).openZip(bytes, name, allowance);
    bytes = har;
    attachment = (file) => {
      const found = beside.get(file);
      return found ? Promise.resolve(found) : Promise.reject(missing(file));
    };
  }
  const text = textOfFile(bytes, name);
  if (!text.trim()) throw new StubbedError(`${name} is empty.`, 'Delete it, and record or export it again.');
  if (text.startsWith('version https://git-lfs')) {
    throw new StubbedError(`${name} is a Git LFS pointer, not the file itself.`, 'Run: git lfs pull');
  }
  return readHar(text, name, { allowance, attachment });
}

function missing(file: string): StubbedError {
  return new StubbedError(`its body is in the file ${stepString(truncate(file))}, which is missing`);
}

function attachmentsIn(folder: string, allowance: Allowance): (file: string) => Promise<Buffer> {
  const root = fs.realpathSync(folder);
  const isInside = (file: string) => file.startsWith(path.join(root, path.sep));
  const read = new Map<string, Promise<Buffer>>();
  return async (file) => {
    const written = path.resolve(root, file.replaceAll('\\', '/'));
    if (isInside(written) && !fs.existsSync(written)) throw missing(file);
    // A link inside the folder could lead out of it.
    if (!isInside(written) || !isInside(fs.realpathSync(written))) {
      throw new StubbedError(
        `its body is said to be in ${stepString(truncate(file))}, which is outside the HAR's folder`,
      );
    }
    return obtain(read, written, () => allowance.read(written));
  };
}
