// Builds dist from the source. With --no-types it leaves out the declarations, and takes about a second.
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { compile, ROOT, sourcesIn, write } from './build/compile.mjs';
import { buildLibrary } from './build/library.mjs';
import { writeNotices } from './build/notices.mjs';
import { buildVendorFiles } from './build/vendor.mjs';

const require = createRequire(import.meta.url);

// The output of a deleted source file would stay behind.
fs.rmSync(path.join(ROOT, 'dist'), { recursive: true, force: true });

// Cucumber shows the file that defines a step or a hook, and the command line loads only the command that is asked for.
const ownFiles = ['support', 'step_definitions', 'src/cli'].flatMap(sourcesIn);
// This one is loaded into the app under test, which should not pay for the rest of the library.
const standalone = sourcesIn('src/app/preload').filter((file) => file.endsWith('/app-preload.ts'));
const elsewhere = new Set([...ownFiles, ...standalone, ...sourcesIn('src/injected')]);

const [library, injected, ...others] = await Promise.all([
  buildLibrary(sourcesIn('src').filter((file) => !elsewhere.has(file))),
  // This pass only finds out which packages the script for the page holds.
  compile({ entryPoints: ['src/injected/install.ts'], bundle: true, platform: 'browser', write: false }),
  compile({ entryPoints: ownFiles }),
  compile({ entryPoints: standalone, bundle: true }),
]);
const vendorFiles = await buildVendorFiles(library.compiledIn);
const { PRELOADS, bundlePreload } = require('../dist/src/page/preload.js');
for (const preload of Object.values(PRELOADS)) write(preload.built, bundlePreload(preload));
writeNotices([injected, ...others, ...vendorFiles].flatMap(({ inputs }) => Object.keys(inputs)));

if (!process.argv.includes('--no-types')) {
  const tsc = [require.resolve('typescript/bin/tsc'), '--emitDeclarationOnly'];
  process.exitCode = spawnSync(process.execPath, tsc, { cwd: ROOT, stdio: 'inherit' }).status ?? 1;
}
