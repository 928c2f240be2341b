// One proxy: its parts, and its life from one scenario to the next.
import fs from 'node:fs';
import path from 'node:path';
import { messageOf, StubbedError } from '../errors';
import type { ChainHandler, Next } from '../http/messages';
import type { Settings } from '../options/schema';
import type { OutputRedactor } from '../output/output-redactor';
import { makePrintable } from '../output/printable-error';
import { Recordings } from '../recordings/proxy-recordings';
import { LiveConnections } from '../stubs/live';
import { StubTable } from '../stubs/stub-table';
import { Timing } from '../stubs/timing';
import { runRequestHook } from '../stubs/user-function';
import { callSite } from './call-site';
import { ClientCache } from './client-cache';
import { corsHandler } from './cors';
import { Policy } from './policy';
import { Remotes } from './remotes';
import { Authority } from './server/authority';
import { type BrowserAnswers, Dispatcher } from './server/dispatcher';
import { Listener } from './server/listener';
import type { ProtocolServer } from './server/mockttp-server';
import { Findings } from './traffic/findings';
import { lineLogger } from './traffic/log-lines';
import { explainMiss, type Miss } from './traffic/miss';
import type { ProxiedRequest } from './traffic/proxied-request';
import { Traffic } from './traffic/traffic-log';
import { Dialer } from './upstream/dialer';
import { Network, type SilenceLimit } from './upstream/network';

export interface Environment {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

/** Wires the parts of one proxy together, and starts, resets and stops them. */
export class ProxyCore {
  readonly fixtures: string;
  readonly authority = new Authority();
  readonly stubs = new StubTable();
  readonly timing = new Timing();
  readonly live = new LiveConnections();
  readonly remotes: Remotes;
  readonly traffic: Traffic;
  readonly clientCache: ClientCache;
  readonly findings: Findings;
  readonly recordings: Recordings;
  readonly listener: Listener;
  readonly policy: Policy;
  readonly dialer: Dialer;
  /** Writes a finished request's line to the option `log`. */
  readonly log: (proxied: ProxiedRequest) => void;
  readonly #dispatcher: Dispatcher;
  readonly #network: Network;
  #certificate = '';
  #appUrl: URL | undefined;
  /** The `file:line` of the step that is running. */
  #currentStep: string | undefined;
  #hasDeclarations = false;
  /** While it equals the traffic's revision, there has been no request since the last reset. */
  #revisionAtReset = 0;
  #redactor: OutputRedactor | undefined;
  #protocols: ProtocolServer | undefined;
  #loading: Promise<ProtocolServer> | undefined;

  constructor(
    readonly settings: Settings,
    readonly environment: Environment,
  ) {
    const { cwd, env } = environment;
    this.fixtures = path.resolve(cwd, settings.fixtures.replaceAll('\\', '/'));
    this.remotes = new Remotes(settings.remotes);
    const explain = (miss: Miss) => explainMiss(miss, this.stubs.all, this.remotes.all);
    this.findings = new Findings(settings.unstubbed !== 'block', explain);
    this.log = lineLogger(settings.log, environment, (proxied, line) => this.redactor.line(proxied, line));
    this.traffic = new Traffic((proxied) => {
      try {
        if (this.#dispatcher.isAnswering || proxied.answeredBy || proxied.parked) this.log(proxied);
      } catch (error) {
        this.findings.addError(error as Error);
      }
    });
    this.clientCache = new ClientCache(this.traffic);
    this.listener = new Listener(settings.proxy, (socket) => {
      if (this.#protocols) this.#protocols.accept(socket);
      else
        this.load().then(
          (protocols) => protocols.accept(socket),
          () => socket.destroy(),
        );
    });
    this.dialer = new Dialer(settings.proxy, { ...environment, isOwnEnd: (socket) => this.listener.isOwnEnd(socket) });
    this.#network = new Network(this.dialer, settings.proxy.inactivityTimeout, (url) => this.#limitForApp(url));
    const sendOn: Next = (request) => this.traffic.untilLiveMayLeave().then(() => this.#network.send(request));
    const policy = (this.policy = new Policy(settings, sendOn, this.remotes.resolve));
    this.recordings = new Recordings(settings.recordings, {
      cwd,
      env,
      fixtures: this.fixtures,
      isAllowed: policy.isAllowed,
      log: () => this.traffic.all,
    });
    this.#dispatcher = new Dispatcher({
      chain: this.#chain(policy),
      traffic: this.traffic,
      cache: this.clientCache,
      findings: this.findings,
      greetingUrl: this.listener.greetingUrl,
      target: settings.proxy.target,
      tunnelOf: (message) => this.#protocols?.tunnelOf(message),
      blockedText: (miss) => `cucumber-stubbed blocked a request that nothing answers:\n${explain(miss)}\n`,
    });
  }

  /** The CA's certificate as PEM, once `load` has resolved. */
  get certificate(): string {
    return this.#certificate;
  }

  /** Hides the secrets of the scenario's traffic in what is printed. Only a failure or a log needs it loaded. */
  get redactor(): OutputRedactor {
    const { OutputRedactor } = require('../output/output-redactor') as typeof import('../output/output-redactor');
    return (this.#redactor ??= new OutputRedactor(
      this.settings.recordings,
      () => this.traffic.all,
      this.settings.app?.env,
    ));
  }

  /** Takes the secrets and control characters out of an error that is about to be printed. */
  makePrintable(error: unknown): void {
    makePrintable(error, this.redactor.forWholeLog());
  }

  /** What `I visit "/path"` is relative to, if anything is. */
  get baseUrl(): string | undefined {
    return this.settings.baseUrl ?? (this.#appUrl ?? this.stubs.firstSite)?.href;
  }

  /** Takes requests into the scenario from a port other than the listener's. */
  get entrance(): Pick<Dispatcher, 'request' | 'webSocket'> {
    return this.#dispatcher;
  }

  /** Says where the app of the option `app` is. */
  useApp(url: URL): void {
    this.#appUrl = url;
  }

  /** Loads what speaks the protocols. The port may listen before that, so that a browser can start meanwhile. */
  load(): Promise<ProtocolServer> {
    return (this.#loading ??= (async () => {
      const { createProtocolServer } = require('./server/mockttp-server') as typeof import('./server/mockttp-server');
      this.#certificate = await this.authority.certificate();
      this.#writeCertificate();
      return (this.#protocols = await createProtocolServer(this.authority, this.#dispatcher));
    })());
  }

  /** Gives a function that tells whether a browser has requested the listener's `greetingUrl` since this call. */
  watchForGreeting(): () => boolean {
    const before = this.#dispatcher.greetings;
    return () => this.#dispatcher.greetings > before;
  }

  /** Gets ready for a scenario. `browser` is the one that it runs in. */
  async beginScenario(browser: BrowserAnswers & { dropCache(): void }): Promise<void> {
    this.#dispatcher.askBrowser(browser);
    this.clientCache.dropBy(() => browser.dropCache());
    // The last scenario was reset at its end, but a hook that ran later may have declared or requested more.
    if (this.#hasDeclarations || this.traffic.revision !== this.#revisionAtReset) await this.reset(false);
  }

  /** Notes the `file:line` of the step that begins, or with `undefined`, that it has ended. */
  enterStep(location: string | undefined): void {
    this.#currentStep = location;
  }

  /** Notes that something is declared which a reset must undo. Gives the `file:line` of the step or code that does so. */
  noteDeclaration(): string {
    this.#hasDeclarations = true;
    return this.#currentStep ?? callSite(this.environment.cwd);
  }

  /** Until the next reset, requests are only logged: they come from a page whose scenario is over. */
  stopAnswering(): void {
    this.#dispatcher.stopAnswering();
  }

  /** Forgets the scenario. What it recorded is saved if it passed. */
  async reset(passed: boolean): Promise<void> {
    const log = this.traffic.all;
    for (const part of [this.traffic, this.stubs, this.timing, this.live, this.findings, this.clientCache])
      part.clear();
    this.remotes.reset();
    this.#currentStep = undefined;
    this.#redactor = undefined;
    this.#hasDeclarations = false;
    this.#revisionAtReset = this.traffic.revision;
    this.#network.closeConnections();
    this.#dispatcher.resumeAnswering();
    await this.recordings.finish(passed, log);
  }

  /** Resets, and closes the port. */
  async stop(passed: boolean): Promise<void> {
    await this.reset(passed).finally(() => this.listener.close());
  }

  /** A dev server says nothing while it compiles. */
  #limitForApp(url: URL): SilenceLimit | undefined {
    const { app, proxy } = this.settings;
    if (!app || url.host !== this.#appUrl?.host) return undefined;
    return { ms: Math.max(app.timeout, proxy.inactivityTimeout), option: 'app.timeout' };
  }

  #chain(policy: Policy): Next {
    const { beforeRequest, cors } = this.settings;
    const { stubs, recordings } = this;
    const handlers: ChainHandler[] = [
      corsHandler(cors, { stubs, recordings, policy }),
      this.timing.handle,
      stubs.handle,
      (request, next) => (request.url.protocol.startsWith('ws') ? next(request) : recordings.handle(request, next)),
    ];
    if (beforeRequest) handlers.unshift(async (request, next) => next(await runRequestHook(beforeRequest, request)));
    return handlers.reduceRight<Next>((next, handle) => (request) => handle(request, next), policy.handle);
  }

  #writeCertificate(): void {
    const { caFile } = this.settings.proxy;
    if (caFile === undefined) return;
    const file = path.resolve(this.environment.cwd, caFile);
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, this.#certificate);
    } catch (error) {
      throw new StubbedError(
        `The CA certificate cannot be written: ${messageOf(error)}`,
        'Name another file in proxy.caFile.',
      );
    }
  }
}
