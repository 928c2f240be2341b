// The steps that give the browser a size, a state or a connection.
import { ProtocolError } from '../../browser/channel';
import { type Emulation, ScriptError } from '../../browser/tab';
import { ignore, indent, StubbedError } from '../../errors';
import { stepString, truncate } from '../../text/quote';
import { pageCall, run, unlessGone } from '../page-call';
import type { PageTools } from '../page-tools';
import { READY, SETTLED } from '../waiting/check';
import { topFrame } from '../waiting/page-snapshot';
import { type BrowserRows, parseState } from './state-rows';
import { StorageSeeds } from './storage-seeds';

const LONGEST_SIDE = 10_000;

export class BrowserSetup {
  readonly #tools: PageTools;
  readonly #seeds: StorageSeeds;

  constructor(tools: PageTools) {
    this.#tools = tools;
    this.#seeds = new StorageSeeds(tools.context.tab);
  }

  /** Sets the size of the viewport. */
  async setWindowSize(width: number, height: number): Promise<void> {
    if (![width, height].every((side) => Number.isInteger(side) && side >= 1 && side <= LONGEST_SIDE)) {
      throw new StubbedError(
        `The window cannot be ${width} by ${height}.`,
        `Give whole numbers of pixels from 1 to ${LONGEST_SIDE}, such as 375 by 667.`,
      );
    }
    await this.#emulate("Setting the window's size", { viewport: { width, height } });
  }

  /** Applies the rows of `the browser has:`. Cookies, storage and login are for `site`, or else the default site. */
  async setState(rows: BrowserRows, site: string | undefined): Promise<void> {
    const { cookies, storage, login, emulation } = parseState(rows);
    const { context, log, loop } = this.#tools;
    // Storage goes to the page that is open, so that must not be between two documents.
    if (log.opened) await loop.until(READY);
    if (site !== undefined || login || cookies.length + storage.length > 0) {
      const origin = site === undefined ? this.#defaultOrigin() : this.#originOf(site);
      await Promise.all([
        ...cookies.map((cookie) =>
          this.#ask(
            `Setting the cookie ${stepString(cookie.name)} for ${origin}`,
            context.tab.setCookie(origin, cookie),
          ),
        ),
        storage.length > 0 && this.#ask(`Filling the storage of ${origin}`, this.#seeds.add(origin, storage)),
        login && this.#ask('Setting the login', context.tab.setLogin(origin, login)),
      ]);
    }
    if (Object.keys(emulation).length > 0) await this.#emulate("Changing the browser's settings", emulation);
  }

  /** Cuts the connection, or brings it back. */
  async setOffline(offline: boolean): Promise<void> {
    const { log, loop } = this.#tools;
    // Or chance would decide whether the requests that the last step set off come before the change or after it.
    if (log.opened) await loop.until(SETTLED).catch(ignore);
    await this.#emulate(`Going ${offline ? 'offline' : 'online'}`, { offline });
  }

  async #emulate(what: string, changes: Emulation): Promise<void> {
    const { context, log, loop } = this.#tools;
    await this.#ask(what, context.tab.emulate(changes));
    if (!log.opened || loop.parkedDocument()) return;
    // A page hears of a new size or color scheme when it is next drawn.
    await loop.bounded(what, run(topFrame(context.tab), pageCall('letPageDraw')).catch(unlessGone));
  }

  async #ask(what: string, call: Promise<unknown>): Promise<void> {
    try {
      await this.#tools.loop.bounded(what, call);
    } catch (error) {
      if (!(error instanceof ProtocolError || error instanceof ScriptError)) throw error;
      throw new StubbedError(`${what} failed, because this browser refuses it or cannot do it:`, indent(error.message));
    }
  }

  #originOf(site: string): string {
    const url = new URL(this.#tools.context.resolveUrl(site));
    if (isWebOrigin(url.origin) && !url.host.includes('*')) return url.origin;
    throw new StubbedError(
      `${stepString(truncate(site))} is not the address of one site.`,
      'Write one like "https://id.test".',
    );
  }

  /** That of `baseUrl` or the first site that is served, and without either that of the open page. */
  #defaultOrigin(): string {
    const { context } = this.#tools;
    try {
      return this.#originOf('/');
    } catch {
      const { origin = '' } = topFrame(context.tab);
      if (isWebOrigin(origin)) return origin;
      throw new StubbedError(
        'Cookies, storage and a login belong to a site, and there is none yet.',
        'Set the option "baseUrl", serve a site in an earlier step, or name it:',
        '  Given the browser has for "https://app.test":',
      );
    }
  }
}

function isWebOrigin(origin: string): boolean {
  return /^https?:/.test(origin);
}
