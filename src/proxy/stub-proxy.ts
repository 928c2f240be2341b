import { readFixture, wholeContent } from '../fixtures/file';
import { locateFixture } from '../fixtures/locate';
import { toBytes } from '../http/content';
import type { ChainHandler } from '../http/messages';
import type { Row, TargetInput } from '../matching/target';
import { changingHandler } from '../stubs/changes';
import { eventStreamRule } from '../stubs/event-stream';
import { dropConnection, staySilent } from '../stubs/faults';
import { compileResponse, inOrder } from '../stubs/response';
import { siteRule } from '../stubs/site';
import type { StubRule } from '../stubs/stub-table';
import type { ResponseChanges, StubFunction, StubResponse } from '../stubs/stub-types';
import { functionHandler } from '../stubs/user-function';
import { webSocketRule } from '../stubs/web-socket';
import { hostForUrl } from './addresses';
import { callSite } from './call-site';
import type { ProxyCore } from './proxy-core';
import { openConnections } from './live-control';
import { overflow } from './traffic/traffic-log';
import type { LoggedRequest } from './traffic/proxied-request';

/** A declared stub. */
export interface Stub {
  /** The requests that it has answered. */
  readonly requests: LoggedRequest[];
  remove(): void;
}

/** The proxy, as `startProxy` and `this.stubbed.proxy` give it. A target may also be the text `the remote NAME`. */
export class StubProxy {
  readonly #core: ProxyCore;

  /** @internal */
  constructor(core: ProxyCore) {
    this.#core = core;
  }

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
    const rule = siteRule(site, folder, this.#core.fixtures);
    if (!rule.base.host.includes('*')) this.#core.firstSite ??= rule.base;
    return this.#add(rule);
  }

  dropConnection(target: TargetInput): Stub {
    return this.#answer(target, dropConnection);
  }

  neverRespond(target: TargetInput): Stub {
    return this.#answer(target, staySilent);
  }

  /** Sends requests on to the real service, whatever `unstubbed` and older stubs say. */
  passThrough(target: TargetInput, changes?: ResponseChanges | Row[]): Stub {
    const rows = Array.isArray(changes) ? changes : changes && Object.entries(changes);
    const handler: ChainHandler = rows ? changingHandler(rows) : (request, next) => next(request);
    return this.#add({ target: this.#resolve(target), passesThrough: true, offer: () => handler });
  }

  /** Removes the stubs that the target covers, or with none given, all. */
  unstub(target?: TargetInput): void {
    if (target === undefined) this.#core.stubs.remove();
    else this.#core.stubs.removeCoveredBy(this.#resolve(target));
  }

  delay(target: TargetInput, ms: number): void {
    this.#core.timing.delay(this.#resolve(target), ms);
  }

  /** Keeps requests waiting until `release`. */
  hold(target: TargetInput): void {
    this.#core.timing.hold(this.#resolve(target), this.#here());
  }

  release(target: TargetInput): void {
    this.#core.timing.release(this.#resolve(target));
  }

  acceptWebSockets(target: TargetInput, { subprotocol }: { subprotocol?: string } = {}): Stub {
    return this.#addLive(webSocketRule(this.#resolve(target), this.#core.live, subprotocol));
  }

  eventStream(target: TargetInput): Stub {
    return this.#addLive(eventStreamRule(this.#resolve(target), this.#core.live));
  }

  /** Waits for a live connection, then sends to all that are open. Bytes make a binary WebSocket message. */
  async send(target: TargetInput, message: LiveMessageInput, { event }: { event?: string } = {}): Promise<void> {
    const data = this.#messageFrom(message);
    for (const connection of await openConnections(this.#core, this.#resolve(target))) connection.send(data, event);
  }

  /** Waits for a live connection, then closes all that are open. */
  async closeConnections(
    target: TargetInput,
    { code, reason }: { code?: number; reason?: string } = {},
  ): Promise<void> {
    for (const connection of await openConnections(this.#core, this.#resolve(target))) connection.close(code, reason);
  }

  /** What clients have sent on stubbed WebSockets. */
  messagesTo(target: TargetInput): (string | Buffer)[] {
    return this.#core.live.receivedBy(this.#resolve(target));
  }

  /** Replays and records in a named scope from here on. */
  useRecording(name: string): Promise<void> {
    return this.#core.recordings.use(name);
  }

  /** Uses a scope for as long as `block` runs, then goes back to the one before. */
  withRecording<Result>(name: string, block: () => Result | Promise<Result>): Promise<Result> {
    return this.#core.recordings.useDuring(name, block);
  }

  /** Replays a HAR file or a Puffing Billy cache folder under the fixtures. */
  replayFrom(file: string): Promise<void> {
    return this.#core.recordings.replayFrom(file);
  }

  /** The log since the last reset, oldest first. */
  get requests(): LoggedRequest[] {
    return this.#core.traffic.requests().map((visit) => visit.logged());
  }

  requestsTo(target: TargetInput): LoggedRequest[] {
    return this.#core.traffic.requests(this.#resolve(target)).map((visit) => visit.logged());
  }

  /** Throws what would fail a scenario: an unstubbed request, or an error in a stub. */
  verify(): void {
    const failure = this.#core.traffic.isOverflowing ? overflow() : this.#core.findings.takeFailure();
    if (failure) throw failure;
  }

  /** Closes live connections, forgets stubs and traffic, and saves what was recorded if nothing went wrong. */
  reset(): Promise<void> {
    return this.#core.reset(!this.#core.findings.hasFailed);
  }

  stop(): Promise<void> {
    return this.#core.stop(!this.#core.findings.hasFailed);
  }

  #resolve(target: TargetInput) {
    return this.#core.remotes.resolve(target);
  }

  #here(): string {
    return this.#core.currentStep ?? callSite(this.#core.place.cwd);
  }

  #messageFrom(message: LiveMessageInput): string | Buffer {
    if (typeof message === 'string') return message;
    if (!('fixture' in message)) return toBytes(message);
    const file = readFixture(locateFixture(this.#core.fixtures, message.fixture), message.fixture);
    const bytes = wholeContent(file, message.fixture);
    return file.contentType.endsWith('charset=utf-8') ? new TextDecoder().decode(bytes) : bytes;
  }

  #answer(target: TargetInput, handler: ChainHandler): Stub {
    return this.#add({ target: this.#resolve(target), offer: () => handler });
  }

  #addLive(rule: StubRule): Stub {
    this.#core.live.areExpected = true;
    return this.#add(rule);
  }

  #add(rule: StubRule): Stub {
    const { stubs, traffic } = this.#core;
    const stub = stubs.add(rule, this.#here());
    return {
      get requests() {
        return traffic.requests().flatMap((visit) => (visit.takenBy?.includes(stub) ? [visit.logged()] : []));
      },
      remove: () => void stubs.remove((other) => other === stub),
    };
  }
}

export type LiveMessageInput = string | Uint8Array | { fixture: string };
