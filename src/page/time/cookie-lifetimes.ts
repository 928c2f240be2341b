// Knows when each cookie of a scenario runs out by the page's clock. The browser counts only real time.
import type { StoredCookie } from '../../browser/tab';
import { dateOf } from '../../http/freshness';
import type { HeaderMap } from '../../http/messages';
import { parseSetCookie, type WrittenCookie } from '../../http/set-cookie';

/** A lifetime counts from the cookie's writing, so to set the date ends none. */
export class CookieLifetimes {
  /** The value is part of the key, since the browser may have refused the new cookie and kept the old. */
  readonly #ends = new Map<string, { cookie: StoredCookie; at: number; skipped: number }>();
  #skipped = 0;

  /** Takes the cookies that a server or a stub sets. */
  noteAnswer(url: URL, headers: HeaderMap): void {
    for (const line of [headers['set-cookie'] ?? []].flat()) {
      this.#note(url, parseSetCookie(line, dateOf(headers)), this.#skipped);
    }
  }

  /** Takes one that a script wrote when the clock had jumped by `skipped` ms. */
  noteScript(url: string, line: string, skipped: number): void {
    if (URL.canParse(url)) this.#note(new URL(url), parseSetCookie(line, Date.now()), skipped);
  }

  /** The ms until the next one runs out. */
  nextEndIn(): number {
    return Math.min(...[...this.#ends.values()].map(({ at }) => at)) - performance.now() - this.#skipped;
  }

  /** Takes the ms that the clock has jumped in all, and gives each cookie that has run out, once. */
  takeExpired(skipped: number): StoredCookie[] {
    this.#skipped = skipped;
    const expired = [...this.#ends].filter(([, { at }]) => at <= performance.now() + skipped);
    for (const [key] of expired) this.#ends.delete(key);
    // With no jump in its life, the browser has seen to it.
    return expired.flatMap(([, end]) => (end.skipped < skipped ? end.cookie : []));
  }

  #note({ hostname, pathname }: URL, written: WrittenCookie, skipped: number): void {
    const { name, value, lifetime = 0, path = pathname.replace(/\/[^/]*$/, '') || '/' } = written;
    // A browser stores no subdomains for an address, or for a name such as localhost.
    const hasSubdomains = written.domain?.includes('.') && !/^[\d.]+$/.test(written.domain);
    const cookie = { name, value, path, domain: hasSubdomains ? `.${written.domain}` : hostname };
    const key = JSON.stringify(cookie);
    if (lifetime > 0) this.#ends.set(key, { cookie, at: performance.now() + skipped + lifetime, skipped });
    else this.#ends.delete(key);
  }
}
