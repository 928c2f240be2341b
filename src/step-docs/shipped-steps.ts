// The list of the shipped steps. It is read from their definitions' comments, so that it cannot drift from the code.

import fs from 'node:fs';
import path from 'node:path';
import { PACKAGE_ROOT } from '../package-root';

export interface StepEntry {
  /** What the opening line of its file has before the colon, such as `Live connections`. */
  group: string;
  /** Whether `cucumber-stubbed/register/network` loads it. */
  isNetworkStep: boolean;
  keyword: string;
  pattern: string;
  summary: string;
  example: string;
}

const GROUP = /^\/\/ (.+?):/;
const DOCUMENTED_STEP = /^\/\*\*\n((?: \*.*\n)+?) \*\/\n(Given|When|Then)\(\s*'(.*?)',/gm;
const IMPORTED_STEPS = /(?<=^import '\.\.\/step_definitions\/)[\w-]+/gm;

/** The steps in the order in which `cucumber-stubbed/register` loads them. */
export function shippedSteps(): StepEntry[] {
  const filesOf = (entry: string): string[] => read(`support/${entry}.ts`).match(IMPORTED_STEPS) ?? [];
  const network = filesOf('register-network');
  return [...network, ...filesOf('register')].flatMap((file) => {
    const source = read(`step_definitions/${file}.ts`);
    const common = { group: GROUP.exec(source)?.[1] ?? file, isNetworkStep: network.includes(file) };
    return [...source.matchAll(DOCUMENTED_STEP)].map(([, comment = '', keyword = '', pattern = '']) => {
      const [summary = '', example = ''] = comment.replace(/^ \* ?/gm, '').split('@example ');
      return { ...common, keyword, pattern, summary: summary.trim().replaceAll('\n', ' '), example: example.trim() };
    });
  });
}

function read(file: string): string {
  return fs.readFileSync(path.join(PACKAGE_ROOT, file), 'utf8').replaceAll('\r\n', '\n');
}
