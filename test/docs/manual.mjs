import fs from 'node:fs';
import path from 'node:path';
import { ROOT } from '../support/project.mjs';

const read = (name) => fs.readFileSync(path.join(ROOT, name), 'utf8');

/** The text of each page, by its path. */
export const PAGES = Object.fromEntries(
  ['README.md', ...fs.readdirSync(path.join(ROOT, 'docs')).map((name) => `docs/${name}`)]
    .filter((name) => name.endsWith('.md'))
    .map((name) => [name, read(name)]),
);

export function blocksOf(text, language) {
  return [...text.matchAll(new RegExp(`^\`\`\`${language}\\n([^]*?)^\`\`\``, 'gm'))].map(([, block]) => block);
}

/** The files that a page shows, as `[name, content]`. Each has its name in a comment on its first line. */
export function filesOf(text) {
  return ['js', 'ts', 'html']
    .flatMap((language) => blocksOf(text, language))
    .map((block) => [/^(?:\/\/|<!--) ([\w./-]+)(?: -->)?\n/.exec(block)?.[1], block])
    .filter(([name]) => name);
}

export const isWholeFeature = (block) => /^(@\w+\s+)*Feature:/.test(block);

/** What stands between backticks in running text and tables. */
export function codeIn(text) {
  return [...text.replace(/^ *```[^]*?^ *```/gm, '').matchAll(/`([^`\n]+)`/g)].map(([, code]) => code);
}
