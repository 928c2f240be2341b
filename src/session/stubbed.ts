// `this.stubbed`: what steps call, the library's and a suite's own.

import type { WebDriver, WebElement } from 'selenium-webdriver';
import type { Browser } from '../browser/browser';
import { toBytes } from '../http/content';
import { type Named, thingOf } from '../locator/read-locator';
import { type Row, type Target, type TargetFields, type TargetInput, toRows } from '../matching/target';
import { attachFixture } from '../page/actions/attach';
import type { PageContext } from '../page/page-context';
import { PageWithElements } from '../page/page-with-elements';
import { SETTLED } from '../page/waiting/check';
import type { ProxyCore } from '../proxy/proxy-core';
import { isFromBrowser } from '../proxy/server/incoming';
import { type LiveMessageInput, openConnections, toLiveMessage } from '../proxy/live-control';
import type { StubProxy } from '../proxy/stub-proxy';
import { plainText } from '../text/plain-text';
import { hasAnswered, wasAborted } from './answer-checks';
import { hasReceived, hasReceivedWith, isConnected, noneIsConnecting } from './connection-checks';
import {
  canBeReleased,
  everyStubWasUsed,
  wasLastRequestedWith,
  wasRequested,
  wasRequestedBefore,
  wasRequestedTimes,
} from './traffic-checks';
import { findWebElement } from './web-element';

/** `this.stubbed`: the page, the checks on traffic, the proxy and the driver of one scenario. */
export class Stubbed extends PageWithElements {
  readonly #core: ProxyCore;
  readonly #browser: Browser;
  readonly #explain: PageContext['explain'];

  /** @internal */
  constructor(core: ProxyCore, proxy: StubProxy, browser: Browser, context: PageContext) {
    super(context);
    this.#core = core;
    this.#browser = browser;
    this.#explain = (failure) => context.explain(failure);
    this.proxy = proxy;
  }

  readonly proxy: StubProxy;

  /** Selenium's own driver, pointing at the scenario's window. */
  get driver(): WebDriver {
    return this.#browser.driver;
  }

  /** Waits for one visible element with that name, and gives it as Selenium's. The driver is left in its frame. */
  find(element: Named, place?: Named): Promise<WebElement> {
    return this.withTools((tools) => findWebElement(tools, this.driver, thingOf('anything', element, place)));
  }

  /** Gives a fixture to a file input, hidden or not, or to the button that opens one. */
  attachFixture(fixture: string, input: Named, place?: Named): Promise<void> {
    return this.withTools((tools) =>
      attachFixture(tools, { root: this.#core.fixtures, fixture }, thingOf('file', input, place)),
    );
  }

  /** Opens a URL, or a path under `baseUrl`, and waits for it to load. Fails if nothing answers it. */
  override async visit(url: string): Promise<void> {
    const { traffic, findings } = this.#core;
    const earlier = traffic.all.length;
    await super.visit(url);
    const page = traffic.all.slice(earlier).findLast(({ isForPage }) => isForPage);
    // What the browser now shows is the proxy's own error page, on which no later step should pass.
    if (!(page?.fault ?? page?.answeredBy?.kind === 'blocked') || !findings.hasUntoldFailure) return;
    throw await this.#explain(new Error(`The page ${page?.url.href} could not be opened.`));
  }

  /** Waits for a request, or with `times`, for the settled page. `with` holds the rows of `the remote … is:`. */
  async shouldHaveBeenRequested(
    target: TargetInput,
    details: { times?: number; with?: TargetFields | Row[] } = {},
  ): Promise<void> {
    const { times, with: rows } = details;
    const wide = this.#resolve(target);
    const narrow = rows ? wide.with(toRows(rows)) : wide;
    await this.verify(
      times === undefined
        ? wasRequested(this.#core, narrow)
        : wasRequestedTimes(this.#core, this.#browser.tab, narrow, times),
    );
  }

  /** Waits until the page has settled, and fails if it has made such a request. */
  shouldNotHaveBeenRequested(target: TargetInput): Promise<void> {
    return this.shouldHaveBeenRequested(target, { times: 0 });
  }

  /** Waits until the page has settled, and checks the latest request to the target against the rows of a remote. */
  async shouldLastHaveBeenRequestedWith(target: TargetInput, rows: TargetFields | Row[]): Promise<void> {
    await this.verify(wasLastRequestedWith(this.#core, this.#resolve(target), toRows(rows)));
  }

  /** Waits for a request to each target, and compares the first of each. */
  async shouldHaveBeenRequestedBefore(earlier: TargetInput, later: TargetInput): Promise<void> {
    await this.verify(wasRequestedBefore(this.#core, this.#resolve(earlier), this.#resolve(later)));
  }

  /** Waits until the page has given up a request before all of its answer had come. */
  async shouldHaveBeenAborted(target: TargetInput): Promise<void> {
    await this.verify(wasAborted(this.#core, this.#resolve(target)));
  }

  /** Waits for an answer that meets all the rows, such as `{ status: 201, 'json id': 7 }`. */
  async shouldHaveAnsweredWith(target: TargetInput, rows: Record<string, unknown> | Row[]): Promise<void> {
    await this.verify(hasAnswered(this.#core, this.#resolve(target), toRows(rows)));
  }

  /** Waits until the page has settled, then leaves its requests so far out of later checks. */
  async forgetRequests(): Promise<void> {
    await this.verify(SETTLED);
    this.proxy.forgetRequests();
  }

  /** Like `proxy.release`, but a target that is narrower than its hold first waits for a request to release. */
  async release(input: TargetInput): Promise<void> {
    const target = this.#resolve(input);
    if (this.#core.timing.awaitsRequestTo(target)) await this.verify(canBeReleased(this.#core, target));
    this.proxy.release(target);
  }

  /** Waits until each stub has answered a request. */
  everyStubShouldHaveBeenUsed(): Promise<void> {
    return this.verify(everyStubWasUsed(this.#core));
  }

  /** Waits for the page's live connections to the target, then sends to them all. */
  async send(target: TargetInput, message: LiveMessageInput, options?: { event?: string }): Promise<void> {
    const data = toLiveMessage(this.#core, message);
    for (const connection of await this.#connectionsTo(target)) connection.send(data, options?.event);
  }

  /** Waits for the page's live connections to the target, then closes them all. */
  async closeConnections(target: TargetInput, options?: { code?: number; reason?: string }): Promise<void> {
    for (const connection of await this.#connectionsTo(target)) connection.close(options?.code, options?.reason);
  }

  /** Waits until the page has sent exactly this message on a stubbed WebSocket. */
  async shouldHaveReceived(target: TargetInput, message: string | Uint8Array): Promise<void> {
    const expected = typeof message === 'string' ? message : toBytes(message);
    await this.verify(hasReceived(this.#core, this.#resolve(target), expected));
  }

  /** Waits for a message on a stubbed WebSocket that meets all the rows, such as `{ 'json type': 'subscribe' }`. */
  async shouldHaveReceivedMessageWith(target: TargetInput, rows: Record<string, unknown> | Row[]): Promise<void> {
    await this.verify(hasReceivedWith(this.#core, this.#resolve(target), toRows(rows)));
  }

  /** @internal */
  print(text: string): string {
    const printable = plainText(this.#core.redactor.forWholeLog()(text));
    process.stderr.write(`\n${printable}\n`);
    return printable;
  }

  /** @internal */
  resolveTarget(target: TargetInput): Target {
    return this.#resolve(target);
  }

  #resolve(target: TargetInput): Target {
    return this.#core.remotes.resolve(target);
  }

  async #connectionsTo(input: TargetInput) {
    const target = this.#resolve(input);
    await this.verify(isConnected(this.#core, target));
    // Or of several clients that the page opened together, only the quickest would get the message.
    if (this.#core.live.open(target).some(({ subject }) => isFromBrowser(subject.headers))) {
      await this.verify(noneIsConnecting(this.#core, target));
    }
    return openConnections(this.#core, target);
  }
}
