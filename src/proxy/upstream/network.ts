// Sends a request on to its real server.
import { HOP_BY_HOP, mediaType, withoutHeaders } from '../../http/headers';
import type { ChainRequest, ChainResponse } from '../../http/messages';
import { WholeUpload } from '../../http/upload';
import { type Attempt, type RawAnswer, SpeaksHttp2, StaleConnection } from './attempt';
import type { Dialer } from './dialer';
import { Http1Client, isWebSocket } from './http1-client';
import { Http2Client } from './http2-client';
import { InactivityWatch } from './inactivity-watch';
import { explainSocketError, NetworkFault } from './network-fault';

/** How long a server may stay silent, and the option that says so. */
export interface SilenceLimit {
  ms: number;
  option: string;
}

/** Sends requests to real servers, streaming both ways. */
export class Network {
  readonly #http1: Http1Client;
  readonly #http2 = new Http2Client();
  readonly #silenceLimit: (url: URL) => SilenceLimit;

  /** `exception` may give a URL another limit than `inactivityTimeout`. */
  constructor(dialer: Dialer, inactivityTimeout: number, exception?: (url: URL) => SilenceLimit | undefined) {
    this.#http1 = new Http1Client(dialer);
    this.#silenceLimit = (url) => exception?.(url) ?? { ms: inactivityTimeout, option: 'proxy.inactivityTimeout' };
  }

  /** Resolves once the head of the answer has come. Rejects with a `NetworkFault`. */
  send = async (request: ChainRequest): Promise<ChainResponse> => {
    const { method, url, exchange } = request;
    const explain = (error: unknown) => explainSocketError(request, url.host, error);
    const watch = this.#watchFor(request);
    // A reused connection may have just been closed. Only what is safe to send again takes that risk.
    const mayReuse = ['GET', 'HEAD'].includes(method) && request.body instanceof WholeUpload && !isWebSocket(request);
    const { body, ...head } = await this.#try({ request, watch, mayReuse })
      .catch((error: unknown) => Promise.reject(explain(error)))
      .finally(() => watch.stop());
    if (Buffer.isBuffer(body)) return { ...head, body };

    const headers = withoutHeaders(head.headers, HOP_BY_HOP);
    const isEndless = mediaType(headers) === 'text/event-stream';
    if (isEndless) exchange.park('streaming');
    return { ...head, headers, body: isEndless ? body : watch.guard(body, explain) };
  };

  /** Closes every connection, so that none carries over to the next scenario. */
  closeConnections(): void {
    this.#http1.close();
    this.#http2.close();
  }

  async #try(attempt: Attempt): Promise<RawAnswer> {
    try {
      return await (this.#http2.reuse(attempt) ?? this.#http1.send(attempt));
    } catch (error) {
      attempt.watch.stop();
      if (error instanceof StaleConnection) return this.#try({ ...attempt, mayReuse: false });
      if (error instanceof SpeaksHttp2) return this.#http2.sendOver(error.socket, attempt);
      throw error;
    }
  }

  #watchFor(request: ChainRequest): InactivityWatch {
    const { ms, option } = this.#silenceLimit(request.url);
    const reason = `${request.url.host} was silent for ${ms} ms`;
    const fix = `Stub the request, or raise ${option}.`;
    return new InactivityWatch(ms, () =>
      request.exchange.isLongPoll ? undefined : new NetworkFault(request, reason, fix, 504),
    );
  }
}
