// Lets a test import the TypeScript source. Each file is loaded with `require`, as the source loads it itself, or a
// class would exist twice and `instanceof` would fail.
import { createRequire, register } from 'node:module';
import { fileURLToPath } from 'node:url';
import { isMainThread } from 'node:worker_threads';

const require = createRequire(import.meta.url);

if (isMainThread) {
  require('tsx/cjs');
  register(import.meta.url);
}

/** Node's hook for `import`, which it calls on a thread of its own. */
export async function load(url, context, next) {
  if (!url.endsWith('.ts')) return next(url, context);
  const file = fileURLToPath(url);
  const options = { entryPoints: [file], format: 'esm', write: false, metafile: true, logLevel: 'error' };
  const [{ exports }] = Object.values((await require('esbuild').build(options)).metafile.outputs);
  const source = `import { createRequire } from 'node:module';
    export const { ${exports.filter((name) => name !== 'default')} } = createRequire(import.meta.url)(${JSON.stringify(file)});`;
  return { format: 'module', source, shortCircuit: true };
}
