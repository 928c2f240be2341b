// Reads the Cucumber config of the user's project, for the commands.

import type * as Api from '@cucumber/cucumber/api';
import { codeOf, messageOf, StubbedError } from '../errors';
import { resolveOptions } from '../options/resolve';
import type { Settings } from '../options/schema';
import type { Io } from './io';

export interface Project {
  configuration: Api.IRunConfiguration;
  settings: Settings;
}

export function cucumberApi(): typeof Api {
  try {
    return require('@cucumber/cucumber/api') as typeof Api;
  } catch (error) {
    if (codeOf(error) !== 'MODULE_NOT_FOUND') throw error;
    throw new StubbedError('Cucumber is not installed here.', 'Install it: npm install --save-dev @cucumber/cucumber');
  }
}

/** The default profile of the project's Cucumber config, and the library's options in it. */
export async function loadProject({ cwd, env }: Io): Promise<Project> {
  const { runConfiguration: configuration } = await cucumberApi()
    .loadConfiguration({}, { cwd, env })
    .catch((error: unknown) => {
      throw new StubbedError(`Cucumber's config cannot be read: ${messageOf(error)}`);
    });
  return { configuration, settings: resolveOptions([configuration.runtime.worldParameters.stubbed], env) };
}
