// What the parts of the build have in common. Paths are relative to the project's root, with forward slashes.
import fs from 'node:fs';
import path from 'node:path';
import { build } from 'esbuild';

export const ROOT = path.resolve(import.meta.dirname, '../..');

/** The TypeScript files in and below a folder. */
export function sourcesIn(folder) {
  if (!fs.existsSync(path.join(ROOT, folder))) return [];
  return fs
    .readdirSync(path.join(ROOT, folder), { recursive: true })
    .filter((name) => /(?<!\.d)\.ts$/.test(name))
    .map((name) => `${folder}/${name.replaceAll(path.sep, '/')}`)
    .sort();
}

/** Writes a file, and the folders that lead to it. */
export function write(file, text) {
  fs.mkdirSync(path.dirname(path.join(ROOT, file)), { recursive: true });
  fs.writeFileSync(path.join(ROOT, file), text);
}

/** Runs esbuild, by default into dist and for Node. Resolves with its list of inputs and outputs. */
export async function compile(options) {
  const { metafile } = await build({
    absWorkingDir: ROOT,
    ...(!options.outfile && { outbase: '.', outdir: 'dist' }),
    platform: 'node',
    format: 'cjs',
    target: 'node20',
    sourcemap: true,
    sourcesContent: false,
    metafile: true,
    ...options,
  });
  return metafile;
}

/**
 * Bundles modules into one file, which exports a function for each of them, under its name. A module runs only when
 * its function is first called or another module loads it, just as if it had a file of its own.
 */
export function bundleLazily(names, outfile, options) {
  const entries = names.map((name) => `${JSON.stringify(name)}: () => require(${JSON.stringify(name)})`);
  const stdin = { contents: `module.exports = { ${entries.join(',\n')} };`, resolveDir: ROOT };
  return compile({ stdin, outfile, bundle: true, ...options });
}
