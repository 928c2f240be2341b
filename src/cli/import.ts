// The command `import`.

import fs from 'node:fs';
import { METHODS } from 'node:http';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { StubbedError } from '../errors';
import { parseTarget } from '../matching/target';
import { redactEntries } from '../recordings/redaction/redact-entries';
import type { Entry } from '../recordings/entry';
import { locateArchive, readArchive } from '../recordings/formats/read-archive';
import { RequestParts } from '../recordings/replay/request-parts';
import { slug } from '../recordings/naming/file-names';
import { StepWriter } from '../recordings/import/step-writer';
import { summarizeRedaction } from '../recordings/redaction/redaction-summary';
import { plainText } from '../text/plain-text';
import { plural, truncate } from '../text/quote';
import type { Io } from './io';
import { loadProject } from './project';

/** `import FILE [--to FOLDER] [--only TARGET]`: writes fixtures, and prints the steps that use them. */
export async function run(args: string[], io: Io): Promise<number> {
  const options = { to: { type: 'string' }, only: { type: 'string', multiple: true } } as const;
  const { values, positionals } = parseArgs({ args, options, allowPositionals: true });
  const [written, another] = positionals;
  if (written === undefined || another !== undefined) {
    throw new StubbedError(
      'import takes one HAR file or Puffing Billy cache folder.',
      'npx cucumber-stubbed import session.har',
    );
  }
  const only = values.only?.map(parseTarget);
  const { settings } = await loadProject(io);
  const { file, billyScope } = locateArchive(io.cwd, written);
  const { entries } = await readArchive(file, written, billyScope);

  const parts = new RequestParts(settings.recordings);
  const { saved, notes } = redactEntries(entries, {
    settings: settings.recordings,
    parts,
    redacted: entries,
    elsewhere: [],
  });
  const wanted = entries
    .filter(({ request }) => !request.headers['access-control-request-method'])
    .filter(
      ({ request }) => only?.some((target) => target.matchesAddress(request.method, new URL(request.url))) ?? true,
    )
    .map((entry) => saved.get(entry) ?? entry);
  for (const entry of wanted.filter(obstacle)) {
    io.stderr.write(
      plainText(`Left out ${entry.request.method} ${truncate(entry.request.url, 100)}: ${obstacle(entry)}.\n`),
    );
  }
  const usable = wanted.filter((entry) => !obstacle(entry));
  if (usable.length === 0) {
    throw new StubbedError(`${written} holds no request that can be imported${only ? ' and matches --only' : ''}.`);
  }

  const folder = (values.to ?? (slug(path.parse(file).name) || 'imported')).replaceAll('\\', '/').replace(/\/+$/, '');
  if (!folder || path.isAbsolute(folder)) {
    throw new StubbedError(`--to takes a folder under ${settings.fixtures}, not "${values.to}".`, 'Try --to checkout.');
  }
  const { lines, fixtures } = new StepWriter(usable, folder, settings.recordings.ignoreParams);
  const root = path.resolve(io.cwd, settings.fixtures.replaceAll('\\', '/'));
  writeFixtures(root, fixtures);
  io.stdout.write(lines.map((line) => `${line}\n`).join(''));
  const place = path.relative(io.cwd, path.join(root, folder));
  if (fixtures.size > 0) io.stderr.write(`Wrote ${plural(fixtures.size, 'fixture')} to ${place}.\n`);
  const imported = new Set(usable.map(({ request }) => request));
  const summary = summarizeRedaction(notes.filter(({ request }) => imported.has(request)));
  io.stderr.write(plainText(summary.map((line) => `${line}\n`).join('')));
  io.stderr.write('Paste the steps into a @stubbed scenario.\n');
  return 0;
}

/** Why no step can stand for an entry, or `undefined` if one can. */
function obstacle({ problem, request, response }: Entry): string | undefined {
  if (!METHODS.includes(request.method)) return 'the proxy accepts no request with that method';
  if (response.status > 599) return `a stub cannot have its status, ${response.status}`;
  if (response.status === 206) return 'it holds only a range of the body';
  return problem ?? (response.status === 0 ? 'it was never answered' : undefined);
}

function writeFixtures(root: string, fixtures: Map<string, Buffer>): void {
  const files = [...fixtures].map(([name, content]) => ({ file: path.join(root, name), content }));
  const taken = files.find(({ file, content }) => fs.existsSync(file) && !fs.readFileSync(file).equals(content));
  if (taken) {
    throw new StubbedError(
      `${taken.file} exists with other content, so nothing was written.`,
      'Name another folder with --to.',
    );
  }
  for (const { file, content } of files) {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content);
  }
}
