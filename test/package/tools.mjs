// The versions of Node and the package managers that the package is tried with, installed from the npm registry.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { folder, ROOT, start } from '../support/project.mjs';

/** These packages hold Node's binary itself, and need no install script. */
const NODE = `node-${process.platform === 'darwin' && process.arch === 'arm64' ? 'bin-' : ''}${process.platform}-${process.arch}`;

/** Each tool's package, and its commands with their files. */
const NPM = { npm: 'bin/npm-cli.js', npx: 'bin/npx-cli.js' };
const TOOLS = {
  'Node 20.19': [`${NODE}@20.19`, { node: 'bin/node' }],
  'Node 24': [`${NODE}@24`, { node: 'bin/node' }],
  'npm 10': ['npm@10', NPM],
  'npm 11': ['npm@11', NPM],
  'npm 12': ['npm@12', NPM],
  'yarn 1': ['yarn@1', { yarn: 'bin/yarn.js' }],
  'pnpm 10': ['pnpm@10', { pnpm: 'bin/pnpm.cjs' }],
  'pnpm 12': ['pnpm@12', { pnpm: 'bin/pnpm.mjs' }],
};

const aliasOf = (tool) => `tool-${tool.toLowerCase().replace(/\W/g, '-')}`;

/** `npm run` passes its own settings on in variables, where another package manager would find them. */
const WITHOUT_NPM = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^npm_(?!config_(registry|cafile|cache|userconfig|.*proxy)$)/.test(name))
    .map((name) => [name, undefined]),
);

/** Runs a command line whose words hold no spaces, or a list of words. Resolves with its output, if it succeeds. */
export async function run(cwd, line, env = {}) {
  const [command, ...args] = Array.isArray(line) ? line : line.split(' ');
  const { code, output } = await start(command, args, { cwd, env: { ...WITHOUT_NPM, ...env } }).finished;
  assert.equal(code, 0, `${[command, ...args].join(' ')}\n${output}`);
  return output;
}

/** Installs them all. Resolves with a function that gives the variables under which the named ones are used. */
export async function installTools() {
  const dir = folder({ 'package.json': '{}' });
  const packages = Object.entries(TOOLS).map(([tool, [spec]]) => `${aliasOf(tool)}@npm:${spec}`);
  await run(dir, [
    'npm',
    'install',
    '--prefer-offline',
    '--ignore-scripts',
    '--no-bin-links',
    '--no-audit',
    ...packages,
  ]);

  // The other package managers would not find where this machine's npm gets its packages.
  const setting = async (name) => (await run(ROOT, `npm config get ${name} --loglevel=silent`)).trim();
  const [registry, cafile] = await Promise.all([setting('registry'), setting('cafile')]);
  const shared = {
    npm_config_registry: registry,
    pnpm_config_registry: registry,
    YARN_REGISTRY: registry,
    ...(cafile !== 'null' && { NODE_EXTRA_CA_CERTS: cafile }),
    npm_config_prefer_offline: 'true',
    npm_config_audit: 'false',
  };

  return (...tools) => {
    const bin = folder();
    for (const tool of tools) {
      for (const [command, file] of Object.entries(TOOLS[tool][1])) {
        const program = path.join(dir, 'node_modules', aliasOf(tool), file);
        fs.chmodSync(program, 0o755);
        fs.symlinkSync(program, path.join(bin, command));
      }
    }
    return { ...shared, PATH: `${bin}${path.delimiter}${process.env.PATH}` };
  };
}
