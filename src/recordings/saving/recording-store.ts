// Where the library's own recordings are kept: in files that are replaced whole and under a lock, or in memory.

import { randomBytes } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf, messageOf, StubbedError } from '../../errors';
import { limits } from '../../limits';
import { type Archive, type Entry, sizeOf } from '../entry';
import { writeHar } from '../formats/har-writer';
import { readArchive, revisionOf } from '../formats/read-archive';
import type { RecordingSettings } from '../recording-options';
import { tooLarge } from './size-budget';

/** A recording's file, and its name in messages. */
export interface RecordingFile {
  file: string;
  name: string;
}

/** Where the library's own recordings are kept. */
export interface RecordingStore {
  /** Its content, or `undefined` if there is no such recording. */
  read(location: RecordingFile): Promise<Archive | undefined>;
  /** Whether it came to be, or changed, since this run began. */
  isOfThisRun(location: RecordingFile): boolean;
  /** Replaces it with what `change` makes of its present content. Nothing else writes it in between. */
  update(location: RecordingFile, change: (present: Archive | undefined) => Entry[]): Promise<void>;
}

/** The store for a value of the option `storage`. */
export function createStore(storage: RecordingSettings['storage']): RecordingStore {
  if (storage === 'disk') return disk;
  const archives = new Map<string, Archive>();
  return {
    read: ({ file }) => Promise.resolve(archives.get(file)),
    isOfThisRun: () => true,
    update({ file }, change) {
      if (storage === 'memory') archives.set(file, { own: true, entries: change(archives.get(file)) });
      return Promise.resolve();
    },
  };
}

const recent = new Map<string, { revision: string; archive: Archive; size: number }>();

/** A file that many scenarios replay is parsed once. */
export async function readCached({ file, name }: RecordingFile, billyScope?: string): Promise<Archive> {
  const key = JSON.stringify([file, billyScope]);
  const revision = revisionOf(file);
  let cached = recent.get(key);
  if (cached?.revision !== revision) {
    const archive = await readArchive(file, name, billyScope);
    cached = { revision, archive, size: archive.entries.reduce((sum, entry) => sum + sizeOf(entry) + 2000, 0) };
  }
  recent.delete(key);
  let held = [...recent.values()].reduce((sum, { size }) => sum + size, cached.size);
  for (const [oldest, { size }] of recent) {
    if (held <= limits.recordingFile / 2) break;
    recent.delete(oldest);
    held -= size;
  }
  recent.set(key, cached);
  return cached.archive;
}

// Parallel workers all start before any of them can have saved.
const RUN_START = Date.now() - process.uptime() * 1000;

const disk: RecordingStore = {
  read: (location) => (fs.existsSync(location.file) ? readCached(location) : Promise.resolve(undefined)),

  isOfThisRun({ file }) {
    const written = fs.statSync(file).mtimeMs;
    return written >= RUN_START && written <= Date.now() + 2000;
  },

  async update({ file, name }, change) {
    // It installs signal handlers, which a run that only replays can do without.
    const { lock } = require('proper-lockfile') as typeof import('proper-lockfile');
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      let lost: Error | undefined;
      const release = await lock(file, {
        realpath: false,
        // The lock of a killed process is taken over after ten seconds.
        stale: 10_000,
        retries: { retries: 1200, factor: 1, minTimeout: 25, randomize: true },
        onCompromised: (error) => (lost = error),
      });
      try {
        const present = fs.existsSync(file) ? await readArchive(file, name) : undefined;
        const bytes = toFile(change(present), name);
        if (lost) throw lost;
        if (!present || !bytes.equals(fs.readFileSync(file))) await replaceFile(file, bytes);
      } finally {
        if (!lost) await release();
      }
    } catch (error) {
      if (error instanceof StubbedError) throw error;
      throw new StubbedError(
        `The recording ${name} could not be saved: ${messageOf(error)}.`,
        'Any earlier file is unchanged. Mend the cause and run the scenario again.',
      );
    }
  },
};

function toFile(entries: Entry[], name: string): Buffer {
  try {
    const text = writeHar(entries);
    if (Buffer.byteLength(text) <= limits.recordingFile) return Buffer.from(text);
  } catch (error) {
    // Escapes can make the text longer than any string may be.
    if (!(error instanceof RangeError)) throw error;
  }
  throw tooLarge(name);
}

// write-file-atomic takes a short write, which is what a full disk gives, for a whole one.
async function replaceFile(link: string, bytes: Buffer): Promise<void> {
  const file = fs.existsSync(link) ? fs.realpathSync(link) : link;
  const isLeftover = (name: string) => name.startsWith(`${path.basename(file)}.`) && name.endsWith('.partial');
  for (const name of fs.readdirSync(path.dirname(file)).filter(isLeftover)) {
    fs.rmSync(path.join(path.dirname(file), name), { force: true });
  }
  const partial = `${file}.${randomBytes(4).toString('hex')}.partial`;
  try {
    fs.writeFileSync(partial, bytes, { flush: true });
    await rename(partial, file);
  } finally {
    fs.rmSync(partial, { force: true, maxRetries: 5 });
  }
}

const RENAME_PATIENCE = 5000;

/** Windows refuses to rename while a virus scanner, an indexer or another worker has either file open. */
async function rename(from: string, to: string): Promise<void> {
  for (let [pause, waited] = [10, 0]; ; waited += pause, pause = Math.min(pause * 2, 250)) {
    try {
      return fs.renameSync(from, to);
    } catch (error) {
      if (waited >= RENAME_PATIENCE || !['EPERM', 'EACCES', 'EBUSY'].includes(codeOf(error) ?? '')) throw error;
      await sleep(pause);
    }
  }
}
