// The command `recordings list`.

import fs from 'node:fs';
import { parseArgs } from 'node:util';
import { messageOf } from '../errors';
import { readArchive } from '../recordings/formats/read-archive';
import { plural, truncate } from '../text/quote';
import type { Io } from './io';
import { loadProject } from './project';
import { recordingFiles } from './recordings-folder';

/** `recordings list [WORD]`: the files, or with a word, the entries whose file, URL or text holds it. */
export async function run(args: string[], io: Io): Promise<number> {
  const word = parseArgs({ args, allowPositionals: true }).positionals.join(' ').toLowerCase();
  const { settings } = await loadProject(io);
  const holds = (text: string | Buffer) => text.toString().toLowerCase().includes(word);
  let [shown, unreadable] = [0, 0];
  for (const { file, name, inFolder } of recordingFiles(io.cwd, settings)) {
    try {
      const { entries } = await readArchive(file, name);
      const found = entries.filter(
        ({ request, response }) =>
          word && [inFolder, `${request.method} ${request.url}`, request.body, response.body].some(holds),
      );
      if (word && found.length === 0) continue;
      const hosts = [...new Set(entries.map(({ request }) => new URL(request.url).host))].join(', ');
      const size = `${Math.ceil(fs.statSync(file).size / 1024)} KB`;
      io.stdout.write(
        `${name}  ${plural(entries.length, 'request')}, ${size}${hosts && `, ${truncate(hosts, 100)}`}\n`,
      );
      for (const { request, response } of found)
        io.stdout.write(`  ${response.status} ${request.method} ${truncate(request.url)}\n`);
      shown++;
    } catch (error) {
      io.stderr.write(`${messageOf(error)}\n`);
      unreadable++;
    }
  }
  if (shown + unreadable === 0)
    io.stdout.write(`No recording in ${settings.recordings.dir}${word && ` holds "${word}"`}.\n`);
  return unreadable > 0 ? 1 : 0;
}
