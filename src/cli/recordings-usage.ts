// Finds out which recordings the features and the code of a project use.

import fs from 'node:fs';
import path from 'node:path';
import { PassThrough } from 'node:stream';
import type { IRunConfiguration } from '@cucumber/cucumber/api';
import { StubbedError } from '../errors';
import { identify } from '../recordings/naming/scenario-identity';
import { scenarioFile, scopeFile } from '../recordings/naming/file-names';
import type { Io } from './io';
import { cucumberApi } from './project';
import { filesUnder, relativeName } from './recordings-folder';

/** Which recordings a project uses, by their names in the recordings folder. */
export interface Usage {
  used: Set<string>;
  /** Those of `used` that belong to `@recorded` scenarios, with the scenario's place. */
  ofScenarios: Map<string, string>;
  /** All steps and code, to search for a file's name. */
  texts: { place: string; text: string }[];
  /** Where code chooses a recording by a name that only running it would tell. */
  computedAt?: string;
}

const USE_IN_CODE = /\b(?:use|with)Recording\b(?:\s*\(\s*(["'`])((?:(?!\1)[^\\$\n])+)\1\s*[,)])?/g;

/** Looks at every feature and source file in the project, since another profile or command line may run any of them. */
export async function findUsage(io: Io, configuration: IRunConfiguration): Promise<Usage> {
  const usage: Usage = { used: new Set(), ofScenarios: new Map(), texts: [] };
  const support = await readFeatures(io, configuration, usage);
  for (const file of new Set([...filesUnder(io.cwd, /(?<!\.d)\.([cm]?[jt]s|[jt]sx|coffee)$/), ...support])) {
    const text = fs.readFileSync(file, 'utf8');
    if (!/(use|with)Recording|replayFrom|\.har\b/.test(text)) continue;
    const place = relativeName(io.cwd, file);
    usage.texts.push({ place, text });
    for (const { 2: name, index } of text.matchAll(USE_IN_CODE)) {
      if (name?.trim()) usage.used.add(scopeFile(name));
      else usage.computedAt ??= `${place}:${text.slice(0, index).split('\n').length}`;
    }
  }
  return usage;
}

/** A dry run with no support code is the public way to Cucumber's parser. Returns the configured support files. */
async function readFeatures(io: Io, configuration: IRunConfiguration, usage: Usage): Promise<string[]> {
  const configured = configuration.sources.paths.map((pattern) => pattern.replace(/(:\d+)+$/, ''));
  const found = filesUnder(io.cwd, /\.feature(\.md)?$/i).map((file) => relativeName(io.cwd, file));
  const isOutside = (pattern: string) => relativeName(io.cwd, path.resolve(io.cwd, pattern)).startsWith('..');
  const everywhere = found.map((name) => name.replace(/[*?[\]{}()!]/g, '?'));
  const paths = [
    ...everywhere,
    ...configured.filter((pattern) => isOutside(pattern) || pattern.includes('node_modules')),
  ];
  const documents = new Map<string, Parameters<typeof identify>[1]>();
  const faults: string[] = [];
  const quiet = new PassThrough().resume();
  await cucumberApi().runCucumber(
    {
      sources: { ...configuration.sources, paths, names: [], tagExpression: '', order: 'defined', shard: undefined },
      support: { requirePaths: [__filename], importPaths: [], requireModules: [], loaders: [] },
      runtime: { ...configuration.runtime, dryRun: true, parallel: 0 },
      formats: { stdout: 'summary', files: {}, publish: false, options: {} },
    },
    { cwd: io.cwd, env: io.env, stdout: quiet, stderr: quiet },
    ({ gherkinDocument, pickle, parseError }) => {
      if (parseError) faults.push(`${parseError.source.uri} ${parseError.message}`);
      if (gherkinDocument) documents.set(gherkinDocument.uri ?? '', gherkinDocument);
      if (!pickle) return;
      if (pickle.tags.some(({ name }) => name === '@recorded')) {
        const file = scenarioFile(identify(pickle, documents.get(pickle.uri) ?? {}));
        usage.used.add(file);
        usage.ofScenarios.set(file, `"${pickle.name}" in ${pickle.uri}`);
      }
      for (const { text } of pickle.steps) {
        usage.texts.push({ place: pickle.uri, text });
        const [, quote = '', name = ''] = /^the recording (["'])(.*\S.*)\1 is in use$/s.exec(text) ?? [];
        if (name) usage.used.add(scopeFile(name.replaceAll(`\\${quote}`, quote)));
      }
    },
  );
  if (faults.length > 0 || documents.size === 0) {
    throw new StubbedError(
      `It cannot be told which recordings are in use, because ${faults[0] ? `of an error in ${faults[0]}` : 'there is no feature file here'}.`,
      faults[0] ? 'Mend the feature file first.' : 'Run the command in the folder where you run cucumber-js.',
    );
  }
  const { requirePaths = [], importPaths = [] } = configuration.support;
  const outside = [...requirePaths, ...importPaths]
    .filter(isOutside)
    .map((pattern) => path.resolve(io.cwd, pattern.replace(/[^/]*[*{].*/, '')));
  return outside.flatMap((base) =>
    !fs.existsSync(base) ? [] : fs.statSync(base).isFile() ? base : filesUnder(base, /\.[cm]?[jt]s$/),
  );
}
