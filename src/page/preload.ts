// The script that runs in every document: the modules of src/injected, bundled.
import fs from 'node:fs';
import path from 'node:path';
import type * as Esbuild from 'esbuild';
import { PACKAGE_ROOT } from '../package-root';

const KEY = "Symbol.for('cucumber-stubbed')";
/** The bundle gets these as they are before the page's first script, which may well define a `Map` of its own. */
const BUILT_INS =
  'Array, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String, Symbol, WeakMap, WeakSet';
const BUILT = 'dist/injected.js';

/** An expression for the commands in the current document. It is `undefined` where the preload has not run. */
export const COMMANDS = `document[${KEY}]`;

let source: string | undefined;

/** The source of a function that watches a document. It takes the function that carries messages out of the page. */
export function preloadSource(): string {
  return (source ??= __filename.endsWith('.ts')
    ? bundlePreload()
    : fs.readFileSync(path.join(PACKAGE_ROOT, BUILT), 'utf8'));
}

/** Called by the build. A run from the TypeScript source has no build, and bundles as it starts. */
export function bundlePreload(): string {
  const { buildSync } = require('esbuild') as typeof Esbuild;
  const { outputFiles } = buildSync({
    entryPoints: [path.join(PACKAGE_ROOT, 'src/injected/install.ts')],
    bundle: true,
    minify: true,
    globalName: 'injected',
    target: 'es2022',
    write: false,
  });
  const bundle = `const { ${BUILT_INS} } = window; ${outputFiles[0]?.text.trim()}`;
  // A frame keeps its window when it leaves its first, empty document for one of the same origin.
  return `(send) => { if (!(${KEY} in document)) { ${bundle} injected.install(${KEY}, send); } }`;
}
