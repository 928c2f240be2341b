// Finds the files that the commands `recordings …` work on.

import fs from 'node:fs';
import path from 'node:path';
import type { Settings } from '../options/schema';
import { compareText } from '../util/collections';

export interface RecordingFile {
  file: string;
  /** From the working directory, for messages. */
  name: string;
  /** From the recordings folder. */
  inFolder: string;
}

export function relativeName(from: string, file: string): string {
  return path.relative(from, file).replaceAll('\\', '/');
}

/** The files under a folder whose names fit. Links to folders are not followed. */
export function filesUnder(folder: string, pattern: RegExp): string[] {
  const entries = fs.existsSync(folder) ? fs.readdirSync(folder, { withFileTypes: true }) : [];
  return entries
    .sort((a, b) => compareText(a.name, b.name))
    .flatMap((entry) => {
      const file = path.join(folder, entry.name);
      if (entry.isDirectory()) return ['node_modules', '.git'].includes(entry.name) ? [] : filesUnder(file, pattern);
      return pattern.test(entry.name) && fs.statSync(file, { throwIfNoEntry: false })?.isFile() ? [file] : [];
    });
}

export function recordingFiles(cwd: string, { recordings }: Settings): RecordingFile[] {
  const folder = path.resolve(cwd, recordings.dir);
  return filesUnder(folder, /\.har$/i).map((file) => ({
    file,
    name: relativeName(cwd, file),
    inFolder: relativeName(folder, file),
  }));
}
