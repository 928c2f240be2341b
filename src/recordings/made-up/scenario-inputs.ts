// All that one scenario gave its page: its steps, its clock, the answers, the environment and the project's files.

import type { Entry } from '../entry';
import {
  firstSeenInAnswers,
  type LoggedExchange,
  searchTerms,
  textOfEntry,
  textOfInputs,
  textOfLogged,
  ValueSearch,
} from './given-values';
import { foundInProject } from './project-files';
import type { ScenarioClock } from './timestamps';

export interface InputSources {
  /** The text, doc string and cells of each step. `undefined` outside Cucumber. */
  steps?: string[];
  clock: ScenarioClock;
  /** The scenario's requests so far, whatever answered them. */
  log(): readonly LoggedExchange[];
  env: NodeJS.ProcessEnv;
  /** The fixtures folder and the working directory. */
  folders: string[];
}

/** Where values came from. `outside` holds those of any source but the log. */
export interface Origins {
  outside(value: string): boolean;
  inLog(value: string): boolean;
}

/** Tells whether a value came from one of a scenario's inputs. */
export class ScenarioInputs {
  readonly clock: ScenarioClock;
  readonly knowsSteps: boolean;
  readonly #sources: InputSources;
  #text: string | undefined;

  constructor(sources: InputSources) {
    this.#sources = sources;
    this.clock = sources.clock;
    this.knowsSteps = sources.steps !== undefined;
  }

  /** For replaying: whether a step, the environment or an answer has given the page this value. */
  gave(value: string): boolean {
    const search = new ValueSearch(searchTerms(value));
    if (search.foundIn(this.#inputText()).length > 0) return true;
    const log = this.#sources.log().map(textOfLogged);
    const isInAnAnswer = log.some((exchange) => search.foundIn(exchange.received()).length > 0);
    return isInAnAnswer && firstSeenInAnswers(search, log).size > 0;
  }

  /** For saving: searches every source for these values. The log lacks large and open answers, so `entries` count too. */
  trace(values: string[], entries: Entry[]): Origins {
    const search = new ValueSearch(values.flatMap(searchTerms));
    const outside = new Set([
      ...search.foundIn(this.#inputText()),
      ...foundInProject(search, this.#sources.folders, this.clock.startedAt),
      ...firstSeenInAnswers(search, entries.map(textOfEntry)),
    ]);
    const inLog = firstSeenInAnswers(search, this.#sources.log().map(textOfLogged));
    const among = (found: Set<string>) => (value: string) => searchTerms(value).some((term) => found.has(term));
    return { outside: among(outside), inLog: among(inLog) };
  }

  #inputText(): string {
    return (this.#text ??= textOfInputs(this.#sources.steps ?? [], this.#sources.env));
  }
}
