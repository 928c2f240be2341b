// The config and the support file that `init` writes.
import fs from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { isRecord, parseJson } from '../text/json';

/** The config's line with the options that the example needs. */
export const PARAMETERS = "worldParameters: { stubbed: { remotes: { ticker: 'https://ticker.test/public' } } },";

/** The config and support file that suit a project's module system and language. */
export interface Layout {
  config: { name: string; text: string };
  support: { name: string; text: string };
  /** The config's lines that load the support file. */
  loading: string[];
  advice?: string;
}

/** Looks at the project's package.json and tsconfig.json. */
export function layoutFor(cwd: string): Layout {
  const manifest = readManifest(cwd);
  const isEsm = manifest.type === 'module';
  const named = ['dependencies', 'devDependencies'].flatMap((kind) =>
    Object.keys(isRecord(manifest[kind]) ? manifest[kind] : {}),
  );
  const isTypeScript = fs.existsSync(path.join(cwd, 'tsconfig.json'));
  const runner = ['tsx', 'ts-node'].find((name) => named.includes(name) || (isTypeScript && isInstalled(cwd, name)));
  const supportFile = `features/support/stubbed.${runner ? 'ts' : 'js'}`;
  // First, so that the suite's own hooks find this.stubbed, and ts-node its type.
  const loading = loadingLines(
    isEsm,
    runner,
    `'${supportFile}', 'features/**/*.${runner ? '{ts,js}' : '{js,cjs,mjs}'}'`,
  );
  const profile = [...loading, "format: ['progress', 'html:reports/cucumber.html'],", PARAMETERS];
  const lines = (depth: number) => profile.map((line) => `${'  '.repeat(depth)}${line}\n`).join('');
  const preamble = isEsm && runner === 'tsx' ? "import { register } from 'tsx/esm/api';\n\nregister();\n\n" : '';
  return {
    loading,
    config: {
      name: 'cucumber.js',
      text: isEsm
        ? `${preamble}export default {\n${lines(1)}};\n`
        : `module.exports = {\n  default: {\n${lines(2)}  },\n};\n`,
    },
    support: {
      name: supportFile,
      text: isEsm || runner ? "import 'cucumber-stubbed/register';\n" : "require('cucumber-stubbed/register');\n",
    },
    advice:
      isTypeScript && !runner
        ? 'For steps of your own in TypeScript, install tsx or ts-node and add it to the config.'
        : undefined,
  };
}

function loadingLines(isEsm: boolean, runner: string | undefined, files: string): string[] {
  if (isEsm || !runner) return [...(runner === 'ts-node' ? ["loader: ['ts-node/esm'],"] : []), `import: [${files}],`];
  return [`requireModule: ['${runner === 'tsx' ? 'tsx/cjs' : 'ts-node/register'}'],`, `require: [${files}],`];
}

/** The project's package.json, or an empty object if it has none. */
export function readManifest(cwd: string): Record<string, unknown> {
  const file = path.join(cwd, 'package.json');
  const manifest = fs.existsSync(file) && parseJson(new TextDecoder().decode(fs.readFileSync(file)), 'package.json');
  return isRecord(manifest) ? manifest : {};
}

function isInstalled(cwd: string, name: string): boolean {
  try {
    return Boolean(createRequire(path.join(cwd, 'package.json')).resolve(name));
  } catch {
    return false;
  }
}
