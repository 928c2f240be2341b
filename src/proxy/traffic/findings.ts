// Collects the unstubbed requests and the errors that fail a scenario.
import { indent, StubbedError } from '../../errors';
import { plural, truncate } from '../../text/quote';
import type { Miss } from './miss';

const EXPLAINED = 3;
const LISTED = 20;
const KEPT = 1000;

/** What went wrong at the proxy during a scenario. */
export class Findings {
  #hasFailed = false;
  readonly #misses = new Map<string, Miss>();
  readonly #errors = new Map<string, Error>();
  readonly #harmless = new Set<string>();
  /** Whether a miss fails the scenario, or only helps to explain another failure. */
  readonly #missesFail: boolean;
  readonly #explainMiss: (miss: Miss) => string;

  constructor(missesFail: boolean, explainMiss: (miss: Miss) => string) {
    this.#missesFail = missesFail;
    this.#explainMiss = explainMiss;
  }

  /** Whether anything has failed since the last reset, even if it has been taken. */
  get hasFailed(): boolean {
    return this.#hasFailed;
  }

  /** Whether there is a failure that has not been taken yet. */
  get hasUntoldFailure(): boolean {
    return this.#errors.size > 0 || (this.#missesFail && this.#misses.size > 0);
  }

  /** Notes a request that nothing answered. */
  addMiss(miss: Miss): void {
    const key = `${miss.subject.method} ${miss.subject.url.href}`;
    if (miss.fromServer?.isBackground)
      return this.addHarmlessBlock(key, 'made in the background: stub it if it matters');
    this.#hasFailed ||= this.#missesFail;
    if (this.#misses.size < KEPT && !this.#misses.has(key)) this.#misses.set(key, miss);
  }

  /** Notes an error in a stub, a hook or a page's real server. */
  addError(error: Error): void {
    this.#hasFailed = true;
    if (this.#errors.size < LISTED) this.#errors.set(error.message, error);
  }

  /** Notes a request of the app's server that was blocked and fails nothing, and why it does not. */
  addHarmlessBlock(request: string, why: string): void {
    if (this.#harmless.size < LISTED) this.#harmless.add(`${truncate(request)} (${why})`);
  }

  /** Lists those requests, for the end of another failure. `undefined` if there is none. */
  describeHarmlessBlocks(): string | undefined {
    if (this.#harmless.size === 0) return undefined;
    const list = indent([...this.#harmless].join('\n'));
    return `These requests of the app's server were blocked, which fails nothing by itself:\n${list}`;
  }

  /** All that was found, as text, each thing once: it is forgotten here. */
  take(): string[] {
    const errors = [...this.#errors.values()].map((error) =>
      error instanceof StubbedError
        ? error.message
        : `A function given to the proxy threw:\n${indent(error.stack ?? error.message)}`,
    );
    const found = [...errors, ...this.#describeMisses()];
    this.#misses.clear();
    this.#errors.clear();
    return found;
  }

  /** What fails the scenario, if anything does. */
  takeFailure(): Error | undefined {
    if (!this.hasUntoldFailure) return undefined;
    const [only] = this.#errors.values();
    const found = this.take();
    // An error of the user's own keeps its type and stack.
    return only && found.length === 1 ? only : new StubbedError(found.join('\n\n'));
  }

  /** Forgets everything. */
  clear(): void {
    this.#hasFailed = false;
    this.#harmless.clear();
    this.#misses.clear();
    this.#errors.clear();
  }

  #describeMisses(): string[] {
    const what = this.#missesFail ? 'that nothing answers' : 'that was blocked';
    const explained = [...this.#misses.values()].slice(0, EXPLAINED);
    const others = [...this.#misses.keys()].slice(EXPLAINED);
    const list = others.slice(0, LISTED).map((key) => truncate(key));
    if (others.length > LISTED) list.push('…');
    return [
      ...explained.map(
        (miss) =>
          `${miss.fromServer ? "The app's server" : 'The page'} made a request ${what}:\n${this.#explainMiss(miss)}`,
      ),
      ...(others.length > 0 ? [`And ${plural(others.length, 'other request')}:\n${indent(list.join('\n'))}`] : []),
    ];
  }
}
