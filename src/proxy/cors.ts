// The automatic CORS of stubbed and replayed answers.
import { NO_BYTES } from '../http/body';
import { mayBeReused } from '../http/freshness';
import { headerText } from '../http/headers';
import type { ChainHandler, ChainRequest, ChainResponse, HeaderMap } from '../http/messages';
import type { Recordings } from '../recordings/proxy-recordings';
import type { StubTable } from '../stubs/stub-table';
import type { Policy } from './policy';

interface Parts {
  stubs: StubTable;
  recordings: Recordings;
  policy: Policy;
}

/** Lets the calling page read stubbed and replayed answers, and answers their preflights. */
export function corsHandler(isOn: boolean, parts: Parts): ChainHandler {
  return async (request, next) => {
    const { method, headers, exchange } = request;
    const origin = headerText(headers, 'origin');
    const intended = method === 'OPTIONS' && headerText(headers, 'access-control-request-method');
    if (origin && intended) {
      const answerer = whoAnswers(request, intended, isOn, parts);
      if (answerer === 'stub') return next(request);
      if (answerer === 'service') return parts.policy.handle({ ...request, sendOn: true });
      exchange.answeredBy = { kind: 'preflight' };
      // With CORS off the answer grants nothing, so the page meets a real CORS failure and not an unstubbed request.
      return { status: 204, headers: isOn ? permission(origin, intended, headers) : {}, body: NO_BYTES };
    }

    const response = await next(request);
    const kind = exchange.answeredBy?.kind;
    const isOurs = (kind === 'stub' || kind === 'recording') && !response.upgrade;
    if (!isOn || !isOurs || response.headers['access-control-allow-origin'] !== undefined) return response;
    const readable = origin ? readableBy(origin, response.headers) : {};
    return { ...response, headers: { ...readable, ...response.headers, ...varyByOrigin(response) } };
  };
}

/** Or a copy that was cached for one origin, or for a request without one, would be handed to another. */
function varyByOrigin({ status, headers }: ChainResponse): HeaderMap {
  const own = headerText(headers, 'vary');
  if (!(headers['cache-control'] || headers.expires || mayBeReused(status, headers))) return {};
  return own && /(^|,)\s*(origin|\*)\s*(,|$)/i.test(own) ? {} : { vary: own ? `${own}, Origin` : 'Origin' };
}

function whoAnswers({ url }: ChainRequest, intended: string, isOn: boolean, { stubs, recordings, policy }: Parts) {
  if (stubs.at('OPTIONS', url).some(({ target }) => !isOn || target.method === 'OPTIONS')) return 'stub';
  const goesOut = policy.sendsOn(intended, url);
  // A site laid over the app may well lack the file.
  const stub = stubs.at(intended === 'HEAD' ? 'GET' : intended, url).find(({ site }) => !site || !goesOut);
  if (stub && !stub.passesThrough) return 'library';
  // With CORS off, a preflight is recorded and replayed like any other request.
  if (recordings.claims({ method: intended, url })) return isOn ? 'library' : 'stub';
  // A request that nothing answers is let come, so that the failure names it and not its preflight.
  return stub || goesOut ? 'service' : 'library';
}

function permission(origin: string, method: string, asked: HeaderMap): HeaderMap {
  const headers = asked['access-control-request-headers'];
  return {
    ...readableBy(origin, {}),
    'access-control-allow-methods': method,
    ...(headers && { 'access-control-allow-headers': headers }),
    'access-control-allow-private-network': 'true',
    // A remembered preflight would hide an OPTIONS stub that a later step declares.
    'access-control-max-age': '0',
  };
}

function readableBy(origin: string, own: HeaderMap): HeaderMap {
  const exposed = Object.keys(own).join(', ');
  return {
    'access-control-allow-origin': origin,
    'access-control-allow-credentials': 'true',
    ...(exposed && { 'access-control-expose-headers': exposed }),
  };
}
