// One try at sending a request to its real server, as the clients for HTTP/1 and HTTP/2 see it.
import type { Socket } from 'node:net';
import { pipeline, type Readable, type Writable } from 'node:stream';
import type { ChainRequest, ChainResponse } from '../../http/messages';
import { WholeUpload } from '../../http/upload';
import type { InactivityWatch } from './inactivity-watch';

export interface Attempt {
  request: ChainRequest;
  watch: InactivityWatch;
  /** Whether it may go over a connection that an earlier request left open. */
  mayReuse: boolean;
}

/** What the server sent, with its body still to be read. */
export interface RawAnswer extends Omit<ChainResponse, 'body'> {
  body: Readable | Buffer;
}

/** The server closed a connection just as it was reused. The request can be sent again on a new one. */
export class StaleConnection extends Error {}

/** The connection that was opened for HTTP/1 turned out to speak HTTP/2. Nothing has been sent on it. */
export class SpeaksHttp2 extends Error {
  constructor(readonly socket: Socket) {
    super();
  }
}

/** The path and query, with a question mark kept even if nothing follows it. */
export function pathOf(url: URL): string {
  return url.pathname + (url.search || (url.href.endsWith('?') ? '?' : ''));
}

/** Starts the wait for the answer, and sends the body at the server's pace. */
export function sendBody({ request: { body }, watch }: Attempt, outgoing: Writable): void {
  watch.start(outgoing);
  if (body instanceof WholeUpload) outgoing.end(body.bytes.length > 0 ? body.bytes : undefined);
  else pipeline(watch.refreshedBy(body.stream()), outgoing, () => {});
}
