import type { ChainHandler } from '../http/messages';
import { parseTarget, type Target } from '../matching/target';
import type { RecordingSet } from './recording-set';
import { scenarioFile, type ScenarioIdentity, scenarioLabel, scopeFile } from './naming/file-names';
import type { Mode, RecordingSettings } from './recording-options';

export type { ScenarioIdentity };

export interface RecordingContext {
  /** The absolute path of the fixtures folder. */
  fixtures: string;
  cwd: string;
  env: NodeJS.ProcessEnv;
  /** Whether a request is for the app under test or a target of `allow`, which stay live. */
  isAllowed(method: string, url: URL): boolean;
}

/** The recordings that one proxy replays and writes. What does the work is loaded when the first one is used. */
export class Recordings {
  readonly #include: Target[];
  #loadedDeck?: RecordingSet;
  #scenario?: () => ScenarioIdentity;
  readonly #settings: RecordingSettings;
  readonly #context: RecordingContext;

  constructor(settings: RecordingSettings, context: RecordingContext) {
    this.#settings = settings;
    this.#context = context;
    this.#include = settings.include.map(parseTarget);
  }

  handle: ChainHandler = (request, next) => this.#loadedDeck?.handle(request, next) ?? next(request);

  /** Whether a request of this method and URL would be replayed or recorded. */
  claims({ method, url }: { method: string; url: URL }): boolean {
    return this.#loadedDeck?.claims(method, url) ?? false;
  }

  /** Says which scenario is running, so that in a shared recording it gets the answers that it recorded itself. */
  begin(scenario: () => ScenarioIdentity): void {
    this.#scenario = scenario;
  }

  async use(name: string): Promise<void> {
    const deck = this.#deck;
    deck.scope = await deck.open(scopeFile(name), this.#scenario ? scenarioLabel(this.#scenario()) : '');
  }

  async useDuring<Result>(name: string, block: () => Result | Promise<Result>): Promise<Result> {
    const before = this.#deck.scope;
    await this.use(name);
    try {
      return await block();
    } finally {
      if (this.#deck.scope) this.#deck.scope = before;
    }
  }

  async useForScenario(scenario: ScenarioIdentity): Promise<void> {
    const deck = this.#deck;
    deck.scope = await deck.open(scenarioFile(scenario), '');
  }

  async replayFrom(file: string): Promise<void> {
    await this.#deck.replayFrom(file);
  }

  /** Forgets the scenario, and saves what it recorded if it passed. */
  async finish(passed: boolean): Promise<void> {
    this.#scenario = undefined;
    await this.#loadedDeck?.finish(passed);
  }

  get #deck(): RecordingSet {
    if (this.#loadedDeck) return this.#loadedDeck;
    const settings = this.#settings;
    const context = this.#context;
    const isCi = !/^(|0|false)$/i.test(context.env.CI ?? '');
    const mode: Mode = settings.mode ?? (isCi ? 'none' : 'once');
    const isRecordable = (method: string, url: URL) =>
      !context.isAllowed(method, url) || this.#include.some((target) => target.matchesAddress(method, url));
    const { RecordingSet } = require('./recording-set') as typeof import('./recording-set');
    return (this.#loadedDeck = new RecordingSet(settings, mode, context, isRecordable));
  }
}
