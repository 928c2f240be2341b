// Decides whether a request that nothing has answered may go to the network.
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import { Subject } from '../matching/subject';
import { type Target, type TargetInput, toTarget } from '../matching/target';
import type { Settings } from '../options/schema';
import { isLoopback, isSecure } from './addresses';

/** Thrown up the chain for a request that nothing answers and that may not leave. */
export class Blocked extends Error {
  constructor(readonly request: ChainRequest) {
    super(`Nothing answers ${request.method} ${request.url.href}`);
  }
}

/** The end of the chain: sends a request to the network, or blocks it. */
export class Policy {
  readonly #allowed: Target[];
  readonly #apps: URL[];
  readonly #settings: Settings;
  readonly #network: Next;

  constructor(settings: Settings, network: Next, resolve: (input: TargetInput) => Target = toTarget) {
    this.#settings = settings;
    this.#network = network;
    this.#allowed = settings.allow.map((entry) => resolve(typeof entry === 'string' ? wholeHost(entry) : entry));
    const addresses = [settings.baseUrl, settings.proxy.target, settings.app?.url];
    // An `app.url` with {port} in it is no URL, but it is on loopback.
    this.#apps = addresses.flatMap((address) => (address && URL.canParse(address) ? new URL(address) : []));
  }

  /** Whether the URL is on loopback, or belongs to `baseUrl` or the target of reverse mode. */
  isAppUnderTest = (url: URL): boolean =>
    isLoopback(url.hostname) || this.#apps.some((app) => app.host === url.host && isSecure(app) === isSecure(url));

  /** Whether an unstubbed request with this method and URL could be sent on. */
  sendsOn(method: string, url: URL): boolean {
    return this.#settings.unstubbed === 'pass' || this.isAllowed(method, url);
  }

  /** Whether it is sent on whatever the option `unstubbed` says. */
  isAllowed = (method: string, url: URL): boolean =>
    this.isAppUnderTest(url) || this.#allowed.some((target) => target.matchesAddress(method, url));

  /** Sends the request to the network, or throws `Blocked`. */
  handle = async (request: ChainRequest): Promise<ChainResponse> => {
    if (!(await this.#mayLeave(request))) {
      await request.body.drain();
      throw new Blocked(request);
    }
    if (request.exchange.answeredBy?.kind !== 'network') request.exchange.answeredBy = { kind: 'network' };
    request.exchange.isLive = true;
    return this.#network(request);
  };

  async #mayLeave({ method, url, headers, body, offline, sendOn }: ChainRequest): Promise<boolean> {
    if (offline) return false;
    if (sendOn || this.#settings.unstubbed === 'pass' || this.isAppUnderTest(url)) return true;
    const subject = new Subject(method, url, headers, body);
    const candidates = this.#allowed.filter((target) => target.fitsAddressOf(subject));
    if (candidates.some(({ needsBody }) => needsBody)) await body.read();
    return candidates.some((target) => target.matches(subject));
  }
}

/** In `allow`, a host or origin with no path stands for all that is on it. */
function wholeHost(entry: string): string {
  const [, scheme = '*://', host] =
    /^([a-z*]+:\/\/)?([\w*-]+(?:\.[\w*-]+)*(?::(?:\d+|\*))?)$/i.exec(entry.trim()) ?? [];
  if (!host || /^\*+$/.test(entry.trim())) return entry;
  return `${scheme}${host}${scheme === '*://' && !host.includes(':') ? ':*' : ''}/**`;
}
