// The answers to HTTP authentication.
import type { Login } from './tab';

/** One login for each origin. */
export class Logins {
  readonly #byOrigin = new Map<string, Login>();
  readonly #answered = new Set<string>();

  /** Whether none has been set. */
  get isEmpty(): boolean {
    return this.#byOrigin.size === 0;
  }

  /** Replaces the origin's login. */
  set(origin: string, login: Login): void {
    this.#byOrigin.set(origin, login);
  }

  /** The login for a challenge, or `undefined` to cancel it. A request that is challenged again had a wrong one. */
  answer(requestId: string, url: string): Login | undefined {
    const { origin } = new URL(url.replace(/^ws/, 'http'));
    const challenge = `${requestId} ${origin}`;
    if (this.#answered.has(challenge)) return undefined;
    this.#answered.add(challenge);
    return this.#byOrigin.get(origin);
  }
}
