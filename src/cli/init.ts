// The command `init`: writes what a first scenario needs, and overwrites nothing.
import fs from 'node:fs';
import path from 'node:path';
import { parseArgs } from 'node:util';
import { indent } from '../errors';
import { PACKAGE_ROOT } from '../package-root';
import { appCommandFor } from './init-app';
import { layoutFor, PARAMETERS, readManifest } from './init-layout';
import type { Io } from './io';

const CONFIGS = ['js', 'cjs', 'mjs', 'json', 'yaml', 'yml', 'ts', 'mts', 'cts'].map(
  (extension) => `cucumber.${extension}`,
);
const EXAMPLE = ['features/ticker.feature', 'fixtures/remote.json', 'fixtures/ticker'];

/** Says what it wrote and what is left to add by hand, and returns the exit code. */
export function run(args: string[], { cwd, stdout }: Io): number {
  parseArgs({ args });
  const say = (text: string) => stdout.write(`${text}\n`);
  const { config, support, loading, advice } = layoutFor(cwd);
  const existingConfig = CONFIGS.find((name) => fs.existsSync(path.join(cwd, name)));

  const files = new Map<string, string | Buffer>(existingConfig ? [] : [[config.name, config.text]]);
  files.set(support.name, support.text);
  for (const name of EXAMPLE.flatMap(filesUnder)) files.set(name, fs.readFileSync(path.join(PACKAGE_ROOT, name)));
  for (const [name, content] of files) say(`${writeNew(path.join(cwd, name), content)} ${name}`);

  const existingText = existingConfig ? fs.readFileSync(path.join(cwd, existingConfig), 'utf8') : '';
  if (existingConfig && !/\bticker\b/.test(existingText)) {
    say(`\n${existingConfig} is left as it is. Add this to its default profile:\n`);
    say(indent(inLanguageOf(existingConfig, PARAMETERS)));
    say(`\nAnd see that it loads ${support.name} before your own steps, as this would:\n`);
    say(indent(loading.map((line) => inLanguageOf(existingConfig, line)).join('\n')));
  }
  if (advice) say(`\n${advice}`);
  say('\nRun the example: npx cucumber-js');

  const command = appCommandFor(readManifest(cwd));
  if (command && !/\bapp"?:/.test(existingText)) {
    const name = existingConfig ?? config.name;
    say(`\nThen, to test your own app, delete ${EXAMPLE[0]} and add this inside "stubbed" in ${name}:\n`);
    say(indent(inLanguageOf(name, `app: { command: '${command}' },`)));
    say('\nThe guide "Test your own app", which the README links to, goes on from there.');
  }
  return 0;
}

function filesUnder(name: string): string[] {
  const source = path.join(PACKAGE_ROOT, name);
  return fs.statSync(source).isFile()
    ? [name]
    : fs.readdirSync(source).flatMap((entry) => filesUnder(`${name}/${entry}`));
}

/** Returns what happened. */
function writeNew(file: string, content: string | Buffer): string {
  if (fs.lstatSync(file, { throwIfNoEntry: false })) return 'Kept your';
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, content, { flag: 'wx' });
  return 'Wrote';
}

/** Turns a line of a JavaScript config into JSON or YAML, if the config is that. */
function inLanguageOf(config: string, line: string): string {
  if (config.endsWith('.json')) return line.replaceAll("'", '"').replace(/(\w+): /g, '"$1": ');
  return /\.ya?ml$/.test(config) ? line.replace(/,$/, '') : line;
}
