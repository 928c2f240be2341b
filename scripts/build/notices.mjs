// Gathers the licences of all packages that have code in dist.
import fs from 'node:fs';
import path from 'node:path';
import { ROOT, write } from './compile.mjs';

const INTRODUCTION = `The files in this folder hold code of the packages below, under the licences that follow.
That code has been changed: it is bundled, and the parts that cucumber-stubbed does not use are left out.`;

/** `inputs` are the paths of all files that were compiled. */
export function writeNotices(inputs) {
  const folders = inputs.flatMap((file) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(file)?.[0] ?? []);
  const notices = [...new Set(folders)].sort().map((folder) => noticeOf(path.resolve(ROOT, folder)));
  write('dist/THIRD-PARTY-NOTICES.txt', `${[INTRODUCTION, ...notices].join(`\n\n${'='.repeat(80)}\n`)}\n`);
}

function noticeOf(folder) {
  const read = (file) => fs.readFileSync(path.join(folder, file), 'utf8').trim();
  const { name, version } = JSON.parse(read('package.json'));
  const files = fs.readdirSync(folder).filter((file) => /^(licen[cs]e|copying|(copyright)?notice)/i.test(file));
  if (files.length === 0) throw new Error(`${name} is compiled in, but has no licence file to ship with it.`);
  return [`${name} ${version}`, ...files.map(read)].join('\n\n');
}
