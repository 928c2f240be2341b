// Opens a HAR that is packed in a zip with its bodies.

import { unzipSync } from 'fflate';
import { messageOf, StubbedError } from '../../errors';
import { toBytes } from '../../http/content';
import type { Allowance } from './untrusted-input';

/** The HAR in a zip as Playwright writes it, and the files beside it. Nothing is unpacked to the disk. */
export function openZip(
  bytes: Buffer,
  name: string,
  allowance: Allowance,
): { har: Buffer; beside: Map<string, Buffer> } {
  let files: [string, Uint8Array][];
  try {
    // A first pass over the directory refuses an archive that is too large before any of it is unpacked.
    unzipSync(bytes, { filter: ({ originalSize }) => (allowance.spend(originalSize), false) });
    files = Object.entries(unzipSync(bytes, { filter: (file) => !file.name.startsWith('__MACOSX/') }));
  } catch (error) {
    if (error instanceof StubbedError) throw error;
    throw new StubbedError(`${name} is a damaged zip: ${messageOf(error)}.`, 'Export it again.');
  }
  const [har, second] = files.filter(([file]) => /\.har$/i.test(file));
  if (!har || second) {
    throw new StubbedError(
      `${name} holds ${har ? 'several .har files' : 'no .har file'}.`,
      'Export the traffic as one HAR.',
    );
  }
  const folder = har[0].slice(0, har[0].lastIndexOf('/') + 1);
  const inFolder = files.filter(([file]) => file.startsWith(folder));
  return {
    har: toBytes(har[1]),
    beside: new Map(inFolder.map(([file, data]) => [file.slice(folder.length), toBytes(data)])),
  };
}
