// Labels each outgoing request with its cause, by which the proxy tells which scenario it belongs to.
import { AsyncLocalStorage } from 'node:async_hooks';
import { subscribe } from 'node:diagnostics_channel';
import type { EventEmitter } from 'node:events';
import http from 'node:http';
import net from 'node:net';
import { hostForUrl } from '../../proxy/addresses';
import { type Cause, CAUSE_HEADER, machineTime, requestLine } from './handover';
import { wrapMethod } from './wrap-method';

interface UndiciRequest {
  origin: string | URL;
  addHeader(name: string, value: string): void;
}

/** `isProxied` is asked about each `host:port`, so that no real service gets the label. */
export function labelRequests(isProxied: (address: string) => boolean): void {
  const causes = new AsyncLocalStorage<Cause>();
  const processStart: Cause = { at: machineTime() };
  const label = () => JSON.stringify(causes.getStore() ?? processStart);

  // The servers of http, https and http2 all descend from this one.
  wrapMethod(net.Server.prototype, 'emit', (emit, args) => {
    if (args[0] !== 'request') return emit(...args);
    const [, incoming, response] = args as [string, http.IncomingMessage, EventEmitter];
    if (typeof incoming?.url !== 'string') return emit(...args);
    const cause = { at: machineTime(), request: requestLine(incoming.method ?? '', incoming.url) };
    // Their own events, such as the end of the body, come from the connection and would have no cause.
    for (const stream of [incoming, response]) {
      wrapMethod(stream, 'emit', (emitOwn, own) => causes.run(cause, emitOwn, ...own));
    }
    return causes.run(cause, emit, ...args);
  });

  wrapMethod(http.Agent.prototype, 'addRequest', (addRequest, args) => {
    const [request, { host, port, socketPath }] = args as [http.ClientRequest, http.ClientRequestArgs];
    const address = `${hostForUrl(host ?? 'localhost')}:${port}`;
    if (!request.headersSent && !socketPath && isProxied(address)) request.setHeader(CAUSE_HEADER, label());
    return addRequest(...args);
  });

  subscribe('undici:request:create', (message) => {
    const { request } = message as { request: UndiciRequest };
    const origin = String(request.origin);
    if (URL.canParse(origin) && isProxied(new URL(origin).host)) request.addHeader(CAUSE_HEADER, label());
  });
}
