// Compiles what the library loads of some packages into files of dist, so that users do not install those packages.
import fs from 'node:fs';
import { bundleLazily } from './compile.mjs';

/**
 * mockttp is used past its public API, so it must not change under a user, and it would bring some 80 packages that
 * are never loaded. @peculiar/x509 is about 200 small files, which every run with HTTPS would load one by one.
 */
export const COMPILED_IN = ['mockttp', '@peculiar/x509'];

/** The package that an import names, such as `@scope/name` for `@scope/name/file`. */
export function packageOf(specifier) {
  return /^(@[^/]+\/)?[^/]+/.exec(specifier)[0];
}

/** Each package has a file of its own, which is read only when it is needed. */
export function vendorFile(name) {
  return `dist/vendor/${name.replace(/^@/, '').replace('/', '-')}.js`;
}

/** Resolves with esbuild's list of inputs and outputs for each file. */
export function buildVendorFiles(specifiers) {
  return Promise.all(
    COMPILED_IN.map((name) => {
      const used = specifiers.filter((specifier) => packageOf(specifier) === name);
      return bundleLazily(used, vendorFile(name), {
        banner: { js: `// Parts of ${name} and of its dependencies, bundled. See ../THIRD-PARTY-NOTICES.txt.` },
        // A package's ES modules, where it has them, let esbuild leave out what is not used.
        mainFields: ['module', 'main'],
        sourcemap: false,
        plugins: [leanMockttp],
      });
    }),
  );
}

/** mockttp loads these at once, but calls them only for its `https` option, which mockttp-server.ts leaves out. */
const FOR_ITS_OWN_HTTPS = /^(\.\.\/util\/certificates|urlpattern-polyfill)$/;
const MOCKTTP_FILE = /node_modules[\\/]mockttp[\\/].*\.js$/;

/** Spares each run the loading of mockttp's own certificate authority and of the whole of lodash. */
const leanMockttp = {
  name: 'lean mockttp',
  setup(build) {
    build.onResolve({ filter: FOR_ITS_OWN_HTTPS }, ({ path, importer }) =>
      MOCKTTP_FILE.test(importer) ? { path, namespace: 'left-out' } : undefined,
    );
    build.onLoad({ filter: /./, namespace: 'left-out' }, () => ({ contents: 'module.exports = {};' }));
    build.onLoad({ filter: MOCKTTP_FILE }, ({ path }) => {
      const contents = fs
        .readFileSync(path, 'utf8')
        .replace(/^const lodash_1 = .*$/m, '')
        .replace(/\blodash_1\.default\.(\w+)/g, "require('lodash/$1')");
      if (contents.includes('lodash_1')) throw new Error(`${path} uses lodash in a way that the build does not know.`);
      return { contents };
    });
  },
};
