// The stub `accepts WebSocket connections`.
import { type WebSocket, WebSocketServer } from 'ws';
import { StubbedError } from '../errors';
import { NO_BYTES } from '../http/body';
import { headerText } from '../http/headers';
import type { Exchange } from '../http/messages';
import { limits } from '../limits';
import type { Subject } from '../matching/subject';
import type { Target } from '../matching/target';
import { stepString } from '../text/quote';
import type { LiveConnection, LiveConnections } from './live';
import type { StubRule } from './stub-table';

/** Without `subprotocol`, it agrees to the first that the client offers. */
export function webSocketRule(target: Target, live: LiveConnections, subprotocol?: string): StubRule {
  if (target.pattern.scheme?.startsWith('http') || (target.method ?? 'GET') !== 'GET') {
    const address = target.pattern.scheme && target.pattern.written.replace(/^http/i, 'ws');
    throw new StubbedError(
      `No WebSocket can match ${target.description}: its URL starts with ws:// or wss://, and its method is GET.`,
      address && `Did you mean ${stepString(address)}?`,
    );
  }
  live.expect();
  return {
    target,
    offer(subject) {
      if (!subject.isWebSocket)
        return { why: `${target.description} accepts WebSockets only, and this is a plain request.` };
      const offered = headerText(subject.headers, 'sec-websocket-protocol')?.split(/\s*,\s*/) ?? [];
      if (subprotocol !== undefined && !offered.includes(subprotocol)) {
        return {
          why: `Its stub wants the subprotocol "${subprotocol}", and the page offered ${offered.join(', ') || 'none'}.`,
        };
      }
      const server = new WebSocketServer({
        noServer: true,
        maxPayload: limits.bufferedBody,
        handleProtocols: () => subprotocol ?? offered[0] ?? false,
      });
      return ({ exchange }) =>
        Promise.resolve({
          status: 101,
          headers: {},
          body: NO_BYTES,
          upgrade: ({ message, socket, head }) =>
            server.handleUpgrade(message, socket, head, (client) => {
              live.add(connectionTo(client, subject, exchange));
              exchange.park('scripted');
            }),
        });
    },
  };
}

function connectionTo(client: WebSocket, subject: Subject, exchange: Exchange): LiveConnection {
  const received: LiveConnection['received'] = [];
  client.on('message', (data: Buffer, isBinary) => {
    received.push(isBinary ? data : data.toString());
    exchange.touch();
  });
  client.on('error', (error) => (exchange.suspicion = `The WebSocket ${subject.url.href} broke: ${error.message}`));
  return {
    subject,
    received,
    get isOpen() {
      return client.readyState === client.OPEN;
    },
    send(message, event) {
      if (event !== undefined) throw new StubbedError('A WebSocket has no named events.', 'Use: … sends "message"');
      client.send(message);
      exchange.touch();
    },
    close(code = 1000, reason) {
      if (!/^(100[0-36-9]|101[0-4]|[34]\d{3})$/.test(String(code))) {
        throw new StubbedError(`${code} is not a close code.`, 'Use 1000 to 1003, 1006 to 1014, or 3000 to 4999.');
      }
      // Until the page has answered the goodbye, there is something to wait for.
      exchange.park();
      // 1006 is what a browser reports when there was no goodbye.
      if (code === 1006) client.terminate();
      else client.close(code, reason);
    },
  };
}
