// The proxy's public methods.
import { locateBuild, locateFixture } from '../fixtures/find-fixture';
import type { ChainHandler } from '../http/messages';
import { type Row, type Target, TargetInput, toRows } from '../matching/target';
import { changingHandler, parseChanges } from '../stubs/changes';
import { eventStreamRule } from '../stubs/event-stream';
import { dropConnection, staySilent } from '../stubs/faults';
import { compileResponse, inOrder } from '../stubs/response';
import { siteRule } from '../stubs/site';
import type { StubRule } from '../stubs/stub-table';
import type { ResponseChanges, StubFunction, StubResponse } from '../stubs/stub-types';
import { functionHandler } from '../stubs/user-function';
import { webSocketRule } from '../stubs/web-socket';
import { hostForUrl } from './addresses';
import type { ProxyCore } from './proxy-core';
import { type LiveMessageInput, openConnections, toLiveMessage, untilConnected } from './live-control';
import { overflow } from './traffic/traffic-log';
import type { LoggedRequest } from './traffic/proxied-request';

/** A declared stub. */
export interface Stub {
  /** The requests that it has answered. */
  readonly requests: LoggedRequest[];
  /** Takes the stub away, so that older ones answer again. */
  remove(): void;
}

/** The proxy, as `startProxy` and `this.stubbed.proxy` give it. A target may also be the text `the remote NAME`. */
export class StubProxy {
  readonly #core: ProxyCore;

  /** @internal */
  constructor(core: ProxyCore) {
    this.#core = core;
  }

  /** The port that it listens on. */
  get port(): number {
    return this.#core.listener.port;
  }

  /** What a client's proxy setting should be. */
  get url(): string {
    const { settings, listener } = this.#core;
    return `http://${hostForUrl(settings.proxy.advertisedHost ?? listener.localHost)}:${this.port}`;
  }

  /** The certificate of this proxy's CA, as PEM. */
  get certificate(): string {
    return this.#core.certificate;
  }

  /** The flags that route a Chrome or Edge of your own through the proxy, and make it trust the CA. */
  get chromeArguments(): string[] {
    const trust = `--ignore-certificate-errors-spki-list=${this.#core.authority.spkiFingerprint}`;
    return [`--proxy-server=${this.url}`, '--proxy-bypass-list=<-loopback>', trust];
  }

  /** The standard `proxy` capability, for a WebDriver session of your own. */
  get capability(): { proxyType: 'manual'; httpProxy: string; sslProxy: string } {
    const address = this.url.slice('http://'.length);
    return { proxyType: 'manual', httpProxy: address, sslProxy: address };
  }

  /** Names a target until the next reset. */
  defineRemote(name: string, target: TargetInput | Row[]): void {
    this.#core.noteDeclaration();
    this.#core.remotes.define(name, target);
  }

  /** Answers with a response, with several in order (the last repeats), or with what a function returns. */
  stub(target: TargetInput, answer: StubResponse | StubResponse[] | StubFunction): Stub {
    const { fixtures } = this.#core;
    if (typeof answer === 'function') return this.#answer(target, functionHandler(answer, fixtures));
    const respond = inOrder([answer].flat().map((response) => compileResponse(response, fixtures)));
    return this.#answer(target, (request) => Promise.resolve(respond(request)));
  }

  /** Serves a folder of fixtures. */
  serve(site: string, folder: string): Stub {
    return this.#add(siteRule(site, { kind: 'site', name: folder, path: locateFixture(this.#core.fixtures, folder) }));
  }

  /**
   * Serves a single-page app: as `serve` does, and a navigation with no file gets `index.html`. The folder is among
   * the fixtures, or else in the project.
   */
  serveApp(site: string, folder: string): Stub {
    const { fixtures, environment } = this.#core;
    return this.#add(
      siteRule(site, { kind: 'app', name: folder, path: locateBuild(fixtures, environment.cwd, folder) }),
    );
  }

  /** Gives the client a network error, with no answer. */
  dropConnection(target: TargetInput): Stub {
    return this.#answer(target, dropConnection);
  }

  /** Leaves requests open and unanswered. They do not keep the page unsettled. */
  neverRespond(target: TargetInput): Stub {
    return this.#answer(target, staySilent);
  }

  /** Sends requests on to the real service, whatever `unstubbed` and older stubs say. */
  passThrough(target: TargetInput, changes?: ResponseChanges | Row[]): Stub {
    const handler: ChainHandler = changes
      ? changingHandler(parseChanges(toRows(changes), { isSentOn: true }))
      : (request, next) => next(request);
    return this.#add({ target: this.#resolve(target), passesThrough: true, offer: () => handler });
  }

  /** Removes the stubs that the target covers, or with none given, all. */
  unstub(target?: TargetInput): void {
    const { stubs, clientCache } = this.#core;
    clientCache.noteChange(target === undefined ? stubs.remove() : stubs.removeCoveredBy(this.#resolve(target)));
  }

  /** Makes whatever answers the target wait so many ms first. */
  delay(target: TargetInput, ms: number): void {
    this.#core.timing.delay(this.#resolveAnew(target), ms, this.#core.noteDeclaration());
  }

  /** Keeps requests waiting until `release`. */
  hold(target: TargetInput): void {
    this.#core.timing.hold(this.#resolveAnew(target), this.#core.noteDeclaration());
  }

  /** Lets held requests, and later ones, be answered. */
  release(target: TargetInput): void {
    this.#core.timing.release(this.#resolve(target));
  }

  /** Says that the target's requests stay open for long, so that an open one does not keep the page unsettled. */
  longPoll(target: TargetInput): void {
    this.#core.noteDeclaration();
    this.#core.traffic.addLongPoll(this.#resolve(target));
  }

  /** Stands in for a WebSocket server. Without `subprotocol`, it agrees to the first that is offered. */
  acceptWebSockets(target: TargetInput, { subprotocol }: { subprotocol?: string } = {}): Stub {
    return this.#add(webSocketRule(this.#resolve(target), this.#core.live, subprotocol));
  }

  /** Stands in for a source of server-sent events. */
  eventStream(target: TargetInput): Stub {
    return this.#add(eventStreamRule(this.#resolve(target), this.#core.live));
  }

  /** Waits for a live connection, then sends to all that are open. Bytes make a binary WebSocket message. */
  async send(target: TargetInput, message: LiveMessageInput, { event }: { event?: string } = {}): Promise<void> {
    const data = toLiveMessage(this.#core, message);
    for (const connection of await this.#connectionsTo(target)) connection.send(data, event);
  }

  /** Waits for a live connection, then closes all that are open. */
  async closeConnections(
    target: TargetInput,
    { code, reason }: { code?: number; reason?: string } = {},
  ): Promise<void> {
    for (const connection of await this.#connectionsTo(target)) connection.close(code, reason);
  }

  /** What clients have sent on stubbed WebSockets. */
  messagesTo(target: TargetInput): (string | Buffer)[] {
    return this.#core.live.receivedBy(this.#resolve(target));
  }

  /** Replays and records in a named scope from here on. */
  useRecording(name: string): Promise<void> {
    this.#core.noteDeclaration();
    return this.#core.recordings.use(name);
  }

  /** Uses a scope for as long as `block` runs, then goes back to the one before. */
  withRecording<Result>(name: string, block: () => Result | Promise<Result>): Promise<Result> {
    this.#core.noteDeclaration();
    return this.#core.recordings.useDuring(name, block);
  }

  /** Replays a HAR file or a Puffing Billy cache folder under the fixtures. */
  replayFrom(file: string): Promise<void> {
    this.#core.noteDeclaration();
    return this.#core.recordings.replayFrom(file);
  }

  /** The log since the last reset, oldest first. */
  get requests(): LoggedRequest[] {
    return this.#core.traffic.requests().map((proxied) => proxied.logged());
  }

  /** The requests in the log that match the target. */
  requestsTo(target: TargetInput): LoggedRequest[] {
    return this.#core.traffic.requests(this.#resolve(target)).map((proxied) => proxied.logged());
  }

  /** Leaves the requests so far out of the log and the checks on it. An unstubbed one still fails `verify`. */
  forgetRequests(): void {
    this.#core.traffic.forget();
  }

  /** Throws what would fail a scenario: an unstubbed request, or an error in a stub. */
  verify(): void {
    const failure = this.#core.traffic.isOverflowing ? overflow() : this.#core.findings.takeFailure();
    if (!failure) return;
    this.#core.makePrintable(failure);
    throw failure;
  }

  /** Closes live connections, forgets stubs and traffic, and saves what was recorded if nothing went wrong. */
  reset(): Promise<void> {
    return this.#core.reset(!this.#core.findings.hasFailed);
  }

  /** Resets the proxy and closes its port. */
  stop(): Promise<void> {
    return this.#core.stop(!this.#core.findings.hasFailed);
  }

  #resolve(target: TargetInput) {
    return this.#core.remotes.resolve(target);
  }

  async #connectionsTo(input: TargetInput) {
    const target = this.#resolve(input);
    await untilConnected(this.#core, target);
    return openConnections(this.#core, target);
  }

  /** For a target that is answered differently from now on. */
  #resolveAnew(input: TargetInput): Target {
    const target = this.#resolve(input);
    this.#core.clientCache.noteChange([{ target }]);
    return target;
  }

  #answer(target: TargetInput, handler: ChainHandler): Stub {
    return this.#add({ target: this.#resolve(target), offer: () => handler });
  }

  #add(rule: StubRule): Stub {
    const { stubs, traffic, clientCache } = this.#core;
    clientCache.noteChange([rule]);
    const stub = stubs.add(rule, this.#core.noteDeclaration());
    return {
      get requests() {
        return traffic.requests().flatMap((proxied) => (proxied.takenBy?.includes(stub) ? [proxied.logged()] : []));
      },
      remove: () => clientCache.noteChange(stubs.remove((other) => other === stub)),
    };
  }
}
