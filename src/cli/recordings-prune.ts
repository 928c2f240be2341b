// The command `recordings prune`.

import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { messageOf } from '../errors';
import { readArchive } from '../recordings/formats/read-archive';
import { plural } from '../text/quote';
import type { Io } from './io';
import { loadProject } from './project';
import { type RecordingFile, recordingFiles } from './recordings-folder';
import { findUsage, type Usage } from './recordings-usage';

/** `recordings prune [--delete]`: shows the files that no scenario uses. */
export async function run(args: string[], io: Io): Promise<number> {
  const { values } = parseArgs({ args, options: { delete: { type: 'boolean' } } });
  const { settings, configuration } = await loadProject(io);
  const files = recordingFiles(io.cwd, settings);
  const usage = await findUsage(io, configuration);
  const unrecorded = [...usage.ofScenarios].filter(([wanted]) => !files.some(({ inFolder }) => inFolder === wanted));
  const isShared = path.relative(io.cwd, path.resolve(io.cwd, settings.recordings.dir)).startsWith('..');

  let unused = 0;
  for (const recording of files.filter(({ inFolder }) => !usage.used.has(inFolder))) {
    const doubt = isShared
      ? 'its folder is outside this project, so another may use it'
      : await reasonToKeep(recording, usage, unrecorded);
    if (doubt) {
      io.stdout.write(`Kept ${recording.name}: ${doubt}.\n`);
      continue;
    }
    unused++;
    if (values.delete) remove(recording);
    io.stdout.write(`${values.delete ? 'Deleted' : 'Unused'} ${recording.name}\n`);
  }
  if (unused === 0) io.stdout.write(`Nothing to prune among ${plural(files.length, 'recording')}.\n`);
  else if (!values.delete)
    io.stdout.write(`To delete ${plural(unused, 'file')}: npx cucumber-stubbed recordings prune --delete\n`);
  return 0;
}

async function reasonToKeep({ file, name, inFolder }: RecordingFile, usage: Usage, unrecorded: [string, string][]) {
  const mention = usage.texts.find(({ text }) => text.includes(path.basename(file)));
  if (mention) return `${mention.place} names it`;
  if (!inFolder.includes('/') && usage.computedAt)
    return `${usage.computedAt} computes the name of a recording, which may be this one`;
  const readable = (filename: string) => filename.replace(/\.[\da-f]+\.har$/, '');
  const namesake = unrecorded.find(([wanted]) => readable(wanted) === readable(inFolder));
  if (namesake)
    return `${namesake[1]} has no recording; if this was its own, rename it to ${path.basename(namesake[0])}`;
  try {
    return (await readArchive(file, name)).own ? undefined : 'another tool saved it';
  } catch (error) {
    return messageOf(error).replace(/\.?(\n.*)?$/s, '');
  }
}

function remove({ file, inFolder }: RecordingFile): void {
  fs.rmSync(file);
  if (inFolder.includes('/') && fs.readdirSync(path.dirname(file)).length === 0) fs.rmdirSync(path.dirname(file));
}
