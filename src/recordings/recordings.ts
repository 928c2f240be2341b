import { StubbedError } from '../errors';
import type { ChainHandler } from '../http/messages';
import type { ScenarioIdentity } from './names';
import type { RecordingSettings } from './options';

export type { ScenarioIdentity };

export interface RecordingContext {
  /** The absolute path of the fixtures folder. */
  fixtures: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  isAppUnderTest(url: URL): boolean;
}

/** The recordings that one proxy replays and writes. */
export class Recordings {
  constructor(
    readonly settings: RecordingSettings,
    readonly context: RecordingContext,
  ) {}

  handle: ChainHandler = (request, next) => next(request);

  /** Whether a request of this method and URL would be replayed or recorded. */
  claims(request: { method: string; url: URL }): boolean {
    return !request;
  }

  use(name: string): Promise<void> {
    return Promise.reject(new StubbedError(`The recording "${name}" cannot be used yet.`));
  }

  useForScenario(scenario: ScenarioIdentity): Promise<void> {
    return this.use(scenario.scenario);
  }

  replayFrom(file: string): Promise<void> {
    return this.use(file);
  }

  /** Saves what was recorded if the scenario passed, then forgets the scenario. */
  finish(passed: boolean): Promise<void> {
    return Promise.resolve(void passed);
  }
}
