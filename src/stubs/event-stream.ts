// The stub `is an event stream`.
import { PassThrough } from 'node:stream';
import { StubbedError } from '../errors';
import { headerText } from '../http/headers';
import type { Target } from '../matching/target';
import { headText } from './head';
import type { LiveConnections } from './live';
import type { StubRule } from './stub-table';

export function eventStreamRule(target: Target, live: LiveConnections): StubRule {
  if (target.pattern.scheme?.startsWith('ws')) {
    throw new StubbedError(
      `No event stream can match ${target.description}: its URL starts with http:// or https://.`,
      'For a WebSocket, use: … accepts WebSocket connections',
    );
  }
  live.expect();
  return {
    target,
    offer:
      (subject) =>
      ({ exchange }) => {
        const body = new PassThrough();
        exchange.signal.addEventListener('abort', () => body.destroy());
        // Firefox does not report the stream as open before its first byte.
        if (headerText(subject.headers, 'user-agent')?.includes('Firefox/')) body.write(':\n\n');
        live.add({
          subject,
          received: [],
          get isOpen() {
            return body.writable;
          },
          send(message, event) {
            if (event !== undefined) headText(event, "The event's name");
            const lines = String(message)
              .split(/\r\n|\r|\n/)
              .map((line) => `data: ${line}\n`);
            body.write(`${event === undefined ? '' : `event: ${event}\n`}${lines.join('')}\n`);
            exchange.touch();
          },
          close(code) {
            if (code !== undefined)
              throw new StubbedError('An event stream has no close code.', 'Use: … closes the connection');
            exchange.park();
            body.end();
          },
        });
        exchange.park('scripted');
        return Promise.resolve({
          status: 200,
          headers: { 'content-type': 'text/event-stream', 'cache-control': 'no-store' },
          body,
        });
      },
  };
}
