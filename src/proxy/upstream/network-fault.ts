// The errors of a real server that cannot be reached, in plain words.
import { codeOf, messageOf, StubbedError } from '../../errors';
import type { ChainRequest } from '../../http/messages';

/** The real service could not be reached, or stopped answering. */
export class NetworkFault extends StubbedError {
  constructor(
    { method, url }: Pick<ChainRequest, 'method' | 'url'>,
    readonly reason: string,
    fix: string,
    readonly status = 502,
  ) {
    super(`${method} ${url.href} was sent on, but ${reason}.`, fix);
  }
}

/**
 * `peer` is the host that was dialled: the request's own, or the upstream proxy. `ifUnreachable` replaces the advice
 * for a host that cannot be found or reached.
 */
export function explainSocketError(
  request: ChainRequest,
  peer: string,
  error: unknown,
  ifUnreachable?: string,
): NetworkFault {
  if (error instanceof NetworkFault) return error;
  const code = codeOf(error) ?? '';
  if (code === 'ECONNREFUSED') {
    return new NetworkFault(
      request,
      `${peer} refused the connection`,
      ifUnreachable ?? 'Start that server, or stub the request.',
    );
  }
  if (code === 'ENOTFOUND' || code === 'EAI_AGAIN') {
    const fix = 'Stub the request or mend the name. Behind a company proxy, set proxy.upstream.';
    return new NetworkFault(request, `the name of ${peer} was not found`, ifUnreachable ?? fix);
  }
  if (/CERT|UNABLE_TO_(VERIFY|GET)/.test(code)) {
    const reason = `the certificate of ${request.url.host} is not trusted (${messageOf(error)})`;
    return new NetworkFault(request, reason, 'Add its CA to proxy.extraCas, or set proxy.verifyTls to false.');
  }
  return new NetworkFault(
    request,
    `the connection to ${peer} failed (${messageOf(error).trim() || code})`,
    (/UNREACH|TIMEDOUT/.test(code) && ifUnreachable) || 'Check that server, or stub the request.',
  );
}
