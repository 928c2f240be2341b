import fs from 'node:fs';
import path from 'node:path';
import { messageOf, StubbedError } from '../errors';
import type { ChainHandler, Next } from '../http/messages';
import type { Settings } from '../options/schema';
import { Recordings } from '../recordings/recordings';
import { LiveConnections } from '../stubs/live';
import { StubTable } from '../stubs/stub-table';
import { Timing } from '../stubs/timing';
import { runRequestHook } from '../stubs/user-function';
import { Authority } from './server/authority';
import { corsHandler } from './cors';
import { Dialer } from './upstream/dialer';
import { Dispatcher } from './server/dispatcher';
import { Findings } from './traffic/findings';
import { Listener } from './server/listener';
import { lineLogger } from './traffic/log-lines';
import { explainMiss, type Miss } from './traffic/miss';
import type { ProtocolServer } from './server/mockttp-server';
import { Network } from './upstream/network';
import { Policy } from './policy';
import { Remotes } from './remotes';
import { Traffic } from './traffic/traffic-log';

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
  readonly findings: Findings;
  readonly recordings: Recordings;
  readonly listener: Listener;
  readonly dispatcher: Dispatcher;
  /** As PEM, once `load` has resolved. */
  certificate = '';
  /** Set while a step runs, as `file:line`. */
  currentStep: string | undefined;
  firstSite: URL | undefined;
  readonly #network: Network;
  #protocols: ProtocolServer | undefined;
  #loading: Promise<ProtocolServer> | undefined;

  constructor(
    readonly settings: Settings,
    readonly place: Environment,
  ) {
    const { cwd, env } = place;
    this.fixtures = path.resolve(cwd, settings.fixtures.replaceAll('\\', '/'));
    this.remotes = new Remotes(settings.remotes);
    const explain = (miss: Miss) => explainMiss(miss, this.stubs.all, this.remotes.all);
    this.findings = new Findings(settings.unstubbed !== 'block', explain);
    const log = lineLogger(settings.log, cwd, env);
    this.traffic = new Traffic((visit) => {
      try {
        if (!this.dispatcher.isClosed || visit.answeredBy || visit.parked) log(visit);
      } catch (error) {
        this.findings.addError(error as Error);
      }
    });
    this.listener = new Listener(settings.proxy, (socket) => {
      if (this.#protocols) this.#protocols.accept(socket);
      else
        this.load().then(
          (protocols) => protocols.accept(socket),
          () => socket.destroy(),
        );
    });
    const dialer = new Dialer(settings.proxy, { ...place, isOwnEnd: (socket) => this.listener.isOwnEnd(socket) });
    this.#network = new Network(dialer, settings.proxy.inactivityTimeout);
    const policy = new Policy(settings, this.#network.send, this.remotes.resolve);
    this.recordings = new Recordings(settings.recordings, {
      cwd,
      env,
      fixtures: this.fixtures,
      isAllowed: policy.isAllowed,
    });
    this.dispatcher = new Dispatcher({
      chain: this.#chain(policy),
      traffic: this.traffic,
      findings: this.findings,
      greetingUrl: this.listener.greetingUrl,
      target: settings.proxy.target,
      tunnelOf: (message) => this.#protocols?.tunnelOf(message),
      blockedText: (miss) => `cucumber-stubbed blocked a request that nothing answers:\n${explain(miss)}\n`,
    });
  }

  /** Loads what speaks the protocols. The port may listen before that, so that a browser can start meanwhile. */
  load(): Promise<ProtocolServer> {
    return (this.#loading ??= (async () => {
      const { createProtocolServer } = require('./server/mockttp-server') as typeof import('./server/mockttp-server');
      this.certificate = await this.authority.certificate();
      this.#writeCertificate();
      return (this.#protocols = await createProtocolServer(this.authority, this.dispatcher));
    })());
  }

  /** Forgets the scenario. What it recorded is saved if it passed. */
  async reset(passed: boolean): Promise<void> {
    this.traffic.clear();
    this.stubs.remove();
    for (const part of [this.timing, this.live, this.findings]) part.clear();
    this.remotes.reset();
    this.firstSite = this.currentStep = undefined;
    this.#network.closeConnections();
    this.dispatcher.isClosed = false;
    await this.recordings.finish(passed);
  }

  async stop(passed: boolean): Promise<void> {
    await this.reset(passed).finally(() => this.listener.close());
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
    const file = path.resolve(this.place.cwd, caFile);
    try {
      fs.mkdirSync(path.dirname(file), { recursive: true });
      fs.writeFileSync(file, this.certificate);
    } catch (error) {
      throw new StubbedError(
        `The CA certificate cannot be written: ${messageOf(error)}`,
        'Name another file in proxy.caFile.',
      );
    }
  }
}
