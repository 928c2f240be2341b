// Targets that have a name, as in `the remote ticker`.
import { indent, messageOf, StubbedError } from '../errors';
import { type Row, type Target, type TargetInput, toTarget } from '../matching/target';
import { didYouMean } from '../text/nearest';

/** The named targets: those of the options, and over them those that the scenario defines. */
export class Remotes {
  readonly #configured = new Map<string, Target>();
  #all = new Map<string, Target>();

  constructor(configured: Record<string, TargetInput>) {
    for (const [name, input] of Object.entries(configured)) {
      try {
        this.#configured.set(name, this.define(name, input));
      } catch (error) {
        throw new StubbedError(`The option "remotes.${name}" is wrong:`, indent(messageOf(error)));
      }
    }
  }

  /** The remotes by name. */
  get all(): ReadonlyMap<string, Target> {
    return this.#all;
  }

  /** Names a target until the next reset. */
  define(name: string, input: TargetInput | Row[]): Target {
    if (!/^\S+$/.test(name)) {
      throw new StubbedError(`The name of a remote is one word, not "${name}".`, `Try "${name.replace(/\s+/g, '-')}".`);
    }
    const target = toTarget(input).named(name);
    this.#all.set(name, target);
    return target;
  }

  /** Like `toTarget`, but it also reads `the remote NAME`. */
  resolve = (input: TargetInput): Target => {
    const name = typeof input === 'string' ? /^the remote (\S+)$/.exec(input)?.[1] : undefined;
    if (name === undefined) return toTarget(input);
    const target = this.#all.get(name);
    if (target) return target;
    throw new StubbedError(
      `There is no remote "${name}".`,
      didYouMean(name, this.#all.keys()) ??
        (this.#all.size > 0 && `There are: ${[...this.#all.keys()].slice(0, 20).join(', ')}.`),
      'Name it in the option "remotes", or in an earlier step:',
      `  Given the remote ${name} is "GET https://api.test/path"`,
    );
  };

  /** Keeps only the remotes of the options. */
  reset(): void {
    this.#all = new Map(this.#configured);
  }
}
