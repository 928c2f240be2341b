// The scripts that run in every document and in every worker: the modules of src/injected, bundled.
import fs from 'node:fs';
import path from 'node:path';
import type * as Esbuild from 'esbuild';
import { PACKAGE_ROOT } from '../package-root';

const KEY = "Symbol.for('cucumber-stubbed')";
/** The bundle gets these as they are before the page's first script, which may well define a `Map` of its own. */
const BUILT_INS =
  'Array, JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String, Symbol, WeakMap, WeakSet';

/** Each script's entry point, its built file, and the object on which it leaves its commands. */
export const PRELOADS = {
  document: { entry: 'src/injected/install.ts', built: 'dist/injected.js', holder: 'document' },
  worker: { entry: 'src/injected/install-in-worker.ts', built: 'dist/injected-worker.js', holder: 'globalThis' },
};
type Preload = (typeof PRELOADS)['document'];

/** An expression for the commands in the current document. It is `undefined` where the preload has not run. */
export const COMMANDS = `document[${KEY}]`;

const sources = new Map<Preload, string>();

/** The source of a function that watches a document. It takes the function that carries messages out of the page. */
export function preloadSource(): string {
  return sourceOf(PRELOADS.document);
}

/** The same for a worker. */
export function workerPreloadSource(): string {
  return sourceOf(PRELOADS.worker);
}

/** Makes an expression that uses `COMMANDS` work in a worker, which has no document. */
export function inWorker(expression: string): string {
  return `((document) => ${expression})(${PRELOADS.worker.holder})`;
}

function sourceOf(preload: Preload): string {
  const isBuilt = !__filename.endsWith('.ts');
  const source =
    sources.get(preload) ??
    (isBuilt ? fs.readFileSync(path.join(PACKAGE_ROOT, preload.built), 'utf8') : bundlePreload(preload));
  sources.set(preload, source);
  return source;
}

/** Called by the build. A run from the TypeScript source has no build, and bundles as it starts. */
export function bundlePreload({ entry, holder }: Preload): string {
  const { buildSync } = require('esbuild') as typeof Esbuild;
  const { outputFiles } = buildSync({
    entryPoints: [path.join(PACKAGE_ROOT, entry)],
    bundle: true,
    minify: true,
    globalName: 'injected',
    target: 'es2022',
    write: false,
  });
  const bundle = `const { ${BUILT_INS} } = globalThis; ${outputFiles[0]?.text.trim()}`;
  // A frame keeps its window when it leaves its first, empty document for one of the same origin.
  return `(send) => { if (!(${KEY} in ${holder})) { ${bundle} injected.install(${KEY}, send); } }`;
}
