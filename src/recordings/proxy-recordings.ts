// The proxy's way to its recordings. Most scenarios use none, so the code that does the work is loaded on first use.

import type { ChainHandler } from '../http/messages';
import { parseTarget, type Target } from '../matching/target';
import type { LoggedExchange } from './made-up/given-values';
import type { InputSources } from './made-up/scenario-inputs';
import { type ClockShift, ScenarioClock } from './made-up/timestamps';
import { scenarioFile, type ScenarioIdentity, scenarioLabel, scopeFile } from './naming/file-names';
import type { RecordingSettings } from './recording-options';
import type { RecordingSet } from './recording-set';

export type { ScenarioIdentity };

export interface RecordingContext {
  /** The absolute path of the fixtures folder. */
  fixtures: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Whether a request is for the app under test or a target of `allow`, which stay live. */
  isAllowed(method: string, url: URL): boolean;
  /** The scenario's requests so far, whatever answered them. */
  log(): readonly LoggedExchange[];
}

/** What is known of the scenario that is running. */
interface RunningScenario {
  clock: ScenarioClock;
  identify?: () => ScenarioIdentity;
  /** Set when it has ended, since the proxy's log then starts over. */
  log?: readonly LoggedExchange[];
}

/** The recordings that one proxy replays and writes. */
export class Recordings {
  readonly #include: Target[];
  #loadedSet?: RecordingSet;
  #scenario: RunningScenario = { clock: new ScenarioClock() };
  readonly #settings: RecordingSettings;
  readonly #context: RecordingContext;

  constructor(settings: RecordingSettings, context: RecordingContext) {
    this.#settings = settings;
    this.#context = context;
    this.#include = settings.include.map(parseTarget);
  }

  /** The link of the proxy's chain that replays and records. */
  handle: ChainHandler = (request, next) => this.#loadedSet?.handle(request, next) ?? next(request);

  /** Whether a request of this method and URL would be replayed or recorded. */
  claims({ method, url }: { method: string; url: URL }): boolean {
    return this.#loadedSet?.claims(method, url) ?? false;
  }

  /** Says which scenario is running, so that in a shared recording it gets the answers that it recorded itself. */
  begin(identify: () => ScenarioIdentity): void {
    this.#scenario = { clock: new ScenarioClock(), identify };
  }

  /** Notes that the page's clock was set or has jumped ahead, so that its timestamps are still recognised. */
  notePageClock(clock: ClockShift): void {
    this.#scenario.clock.note(clock);
  }

  /** Uses the recording of this name from now on. */
  async use(name: string): Promise<void> {
    const { identify } = this.#scenario;
    const set = this.#set;
    set.current = await set.open(scopeFile(name), identify ? scenarioLabel(identify()) : '');
  }

  /** Uses the recording of this name while the block runs, and then the one that was in use before. */
  async useDuring<Result>(name: string, block: () => Result | Promise<Result>): Promise<Result> {
    const before = this.#set.current;
    await this.use(name);
    try {
      return await block();
    } finally {
      if (this.#set.current) this.#set.current = before;
    }
  }

  /** Uses the recording that belongs to this scenario alone. */
  async useForScenario(scenario: ScenarioIdentity): Promise<void> {
    const set = this.#set;
    set.current = await set.open(scenarioFile(scenario), '');
  }

  /** Replays a file under the fixtures, and never changes it. */
  async replayFrom(file: string): Promise<void> {
    await this.#set.replayFrom(file);
  }

  /** Whether a recording has answered a request of this scenario. */
  get hasReplayed(): boolean {
    return this.#loadedSet?.hasReplayed ?? false;
  }

  /** Where the placeholders in a text came from, or `undefined` if it holds none that the page was given. */
  explainPlaceholders(text: string): string | undefined {
    return this.#loadedSet?.explainPlaceholders(text);
  }

  /** Forgets the scenario, and saves what it recorded if it passed. `log` holds all its requests. */
  async finish(passed: boolean, log: readonly LoggedExchange[]): Promise<void> {
    this.#scenario.log = log;
    this.#scenario = { clock: new ScenarioClock() };
    await this.#loadedSet?.finish(passed);
  }

  get #set(): RecordingSet {
    if (this.#loadedSet) return this.#loadedSet;
    const context = this.#context;
    const isCi = !/^(|0|false)$/i.test(context.env.CI ?? '');
    const { RecordingSet } = require('./recording-set') as typeof import('./recording-set');
    return (this.#loadedSet = new RecordingSet(this.#settings, {
      ...context,
      mode: this.#settings.mode ?? (isCi ? 'none' : 'once'),
      isRecordable: (method, url) =>
        !context.isAllowed(method, url) || this.#include.some((target) => target.matchesAddress(method, url)),
      inputs: () => this.#inputs(),
    }));
  }

  #inputs(): InputSources {
    const [scenario, context] = [this.#scenario, this.#context];
    return {
      steps: scenario.identify?.().steps,
      clock: scenario.clock,
      log: () => scenario.log ?? context.log(),
      env: context.env,
      folders: [context.fixtures, context.cwd],
    };
  }
}
