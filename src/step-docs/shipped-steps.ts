import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../package-root';

export interface StepEntry {
  /** The name of its file, such as `live-connections`. */
  group: string;
  keyword: string;
  pattern: string;
  summary: string;
  example: string;
}

const DOCUMENTED_STEP = /^\/\*\*\n((?: \*.*\n)+?) \*\/\n(Given|When|Then)\(\s*'(.*?)',/gm;

/** The shipped steps, read from their definitions' comments so that the list cannot drift from the code. */
export function shippedSteps(): StepEntry[] {
  const folder = path.join(PACKAGE_ROOT, 'step_definitions');
  return fs.readdirSync(folder).flatMap((file) => {
    const source = fs.readFileSync(path.join(folder, file), 'utf8').replaceAll('\r\n', '\n');
    return [...source.matchAll(DOCUMENTED_STEP)].map(([, comment = '', keyword = '', pattern = '']) => {
      const [summary = '', example = ''] = comment.replace(/^ \* ?/gm, '').split('@example ');
      const group = path.parse(file).name;
      return { group, keyword, pattern, summary: summary.trim().replaceAll('\n', ' '), example: example.trim() };
    });
  });
}
