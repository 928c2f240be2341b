// Bundles the modules of src into one file, since Node needs longer to find and load a small file than to run it.
// Each module keeps its path in dist, as a file that only points into the bundle. So there is one copy of all state,
// whichever path it is reached by. In the bundle, __dirname is the same for all: start from PACKAGE_ROOT instead.
import fs from 'node:fs';
import { isBuiltin } from 'node:module';
import path from 'node:path';
import { bundleLazily, compile, ROOT, write } from './compile.mjs';
import { COMPILED_IN, packageOf, vendorFile } from './vendor.mjs';

const BUNDLE = 'dist/src/library.js';

const manifest = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
// esbuild is loaded only by a run from the TypeScript source.
const INSTALLED = [...Object.keys({ ...manifest.dependencies, ...manifest.peerDependencies }), 'esbuild'];

/** Resolves with `compiledIn`: what the library imports of the packages that users do not install. */
export async function buildLibrary(files) {
  const compiledIn = new Set();
  const names = files.map((file) => `./${file}`);
  const [{ outputs }] = await Promise.all([
    // This pass only finds out what each module exports.
    compile({ entryPoints: files, format: 'esm', sourcemap: false, write: false, logLevel: 'error' }),
    bundleLazily(names, BUNDLE, { plugins: [otherPackages(compiledIn)] }),
  ]);
  for (const [file, { entryPoint, exports }] of Object.entries(outputs)) {
    const lines = [
      `const library = require('${relativeImport(file, BUNDLE)}');`,
      `module.exports = library['./${entryPoint}']();`,
      // Node reads the names from this line, which never runs, when an ES module imports the file.
      `0 && (module.exports = { ${exports.filter((name) => name !== 'default').join(', ')} });`,
    ];
    write(file, `${lines.join('\n')}\n`);
  }
  return { compiledIn: [...compiledIn].sort() };
}

function relativeImport(from, to) {
  return path.posix.relative(path.posix.dirname(from), to).replace(/^(?!\.)/, './');
}

/** Leaves installed packages to Node, and points those that are compiled in to their files. */
function otherPackages(compiledIn) {
  function resolve({ path: specifier, namespace }) {
    const name = packageOf(specifier);
    if (namespace === 'vendor' || isBuiltin(specifier) || INSTALLED.includes(name)) return { external: true };
    if (COMPILED_IN.includes(name)) return { path: specifier, namespace: 'vendor' };
    return { errors: [{ text: `Users would not have ${name}. Add it to "dependencies", or to COMPILED_IN.` }] };
  }
  function load({ path: specifier }) {
    compiledIn.add(specifier);
    const file = relativeImport(BUNDLE, vendorFile(packageOf(specifier)));
    return { contents: `module.exports = require('${file}')['${specifier}']();` };
  }
  return {
    name: 'other packages',
    setup(build) {
      build.onResolve({ filter: /^[^.]/ }, resolve);
      build.onResolve({ filter: /./, namespace: 'vendor' }, resolve);
      build.onLoad({ filter: /./, namespace: 'vendor' }, load);
    },
  };
}
