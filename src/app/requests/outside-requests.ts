// Answers the requests that the app's server makes outside any scenario.
import { ignore } from '../../errors';
import type { ChainRequest } from '../../http/messages';
import { Blocked, Policy } from '../../proxy/policy';
import type { ProxyCore } from '../../proxy/proxy-core';
import { Dispatcher } from '../../proxy/server/dispatcher';
import { Findings } from '../../proxy/traffic/findings';
import { Traffic } from '../../proxy/traffic/traffic-log';
import { Network } from '../../proxy/upstream/network';
import { truncate } from '../../text/quote';

const NAMED = 10;
/** The app's own long polls to a local service are none of the proxy's business. */
const NO_LIMIT = 2 ** 31 - 1;

/** Sends on what is allowed and blocks the rest. The end of a scenario does not cut these off. */
export class OutsideRequests {
  readonly dispatcher: Dispatcher;
  readonly #network: Network;
  readonly #blocked = new Set<string>();

  /** `onBlocked` hears of each blocked request, by its method and URL. */
  constructor(core: ProxyCore, onBlocked: (request: string) => void) {
    const { settings, remotes } = core;
    this.#network = new Network(core.dialer, NO_LIMIT);
    const policy = new Policy(settings, this.#network.send, remotes.resolve);
    const traffic: Traffic = new Traffic((request) => {
      // No check reads these requests, and there is no scenario that an error in the option `log` could fail.
      traffic.emptyLog();
      Promise.resolve(request).then(core.log).catch(ignore);
    });
    const chain = (request: ChainRequest) =>
      policy.handle(request).catch((error: unknown) => {
        if (error instanceof Blocked) {
          const name = truncate(`${request.method} ${request.url.href}`);
          if (this.#blocked.size < NAMED) this.#blocked.add(name);
          onBlocked(name);
        }
        throw error;
      });
    this.dispatcher = new Dispatcher({
      chain,
      traffic,
      findings: new Findings(false, () => ''),
      greetingUrl: '',
      target: undefined,
      tunnelOf: () => undefined,
      blockedText: () => 'cucumber-stubbed blocked a request that belongs to no scenario. See the option "allow".\n',
    });
  }

  /** The first few that were blocked since the last call. */
  takeBlocked(): string[] {
    const blocked = [...this.#blocked];
    this.#blocked.clear();
    return blocked;
  }

  /** For the end of the run. */
  close(): void {
    this.#network.closeConnections();
  }
}
