// Builds dist from the source. With --no-types it leaves out the declarations, and takes under a second.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { buildSync } from 'esbuild';

const root = path.resolve(import.meta.dirname, '..');
const require = createRequire(import.meta.url);

// The output of a deleted source file would stay behind.
fs.rmSync(path.join(root, 'dist'), { recursive: true, force: true });

buildSync({
  absWorkingDir: root,
  entryPoints: ['src', 'support', 'step_definitions'].map((folder) => `${folder}/**/*.ts`),
  outbase: '.',
  outdir: 'dist',
  platform: 'node',
  format: 'cjs',
  target: 'node20',
  sourcemap: true,
  sourcesContent: false,
});

fs.writeFileSync(path.join(root, 'dist/injected.js'), require('../dist/src/page/preload.js').bundlePreload());

if (!process.argv.includes('--no-types')) {
  const tsc = [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'];
  process.exitCode = spawnSync(process.execPath, tsc, { cwd: root, stdio: 'inherit' }).status ?? 1;
}
