// The requests and responses that pass along the proxy's chain of handlers.
import type { IncomingMessage } from 'node:http';
import type { Duplex } from 'node:stream';
import type { Parked } from './activity';

/** Names are in lower case. A repeated header is a list. */
export type HeaderMap = Record<string, string | string[]>;

/** A request body that may still be arriving, so that what nobody needs to read can be streamed on. */
export interface Upload {
  /** What has arrived so far, up to the buffering limit. */
  readonly bytes: Buffer;
  /** Waits for all of it. Past the buffering limit it fails with a `StubbedError`. */
  read(): Promise<Buffer>;
  /** Waits for all of it, and lets go of what is past the limit. */
  drain(): Promise<void>;
  stream(): AsyncIterable<Buffer>;
}

export interface Answerer {
  kind: 'stub' | 'recording' | 'network' | 'preflight' | 'blocked';
  /** Which one: a stub's target, or a recording's file. */
  name?: string;
  /** Where a stub was declared, as `file:line`. */
  declaredAt?: string;
}

/** What is known of a request that the server of the app under test makes. */
export interface FromServer {
  /** Where it was sent, or `undefined` if that makes no URL. */
  url: URL | undefined;
  /** Its Host header, which need not name that place. */
  host: string | undefined;
  /** The method and path of the scenario's request that the server is working on, if it can tell. */
  answering: string | undefined;
  /** The scenario may not be its cause, so it fails nothing if it is blocked. */
  isBackground: boolean;
}

/** What the handlers share about one request. */
export interface Exchange {
  /** `undefined` for a request of the page's. */
  fromServer?: FromServer;
  answeredBy?: Answerer;
  /** The stubs that took it on: several, if a function asked an older one. */
  takenBy?: object[];
  /** Aborts when the client leaves or the proxy is reset. */
  readonly signal: AbortSignal;
  /** Why a handler let the request go by. They are shown if it ends up blocked. */
  readonly hints: string[];
  /** The step that would have answered it, if a handler knows a better one than a fixture. */
  stepToAdd?: string;
  /** What went wrong without failing the scenario. It is shown as the likely cause if a check fails. */
  suspicion?: string;
  /** Set once it has been sent on to a real server, even if a stub or a recording then changes the answer. */
  isLive?: boolean;
  /** Whether a step has declared it a long poll, which a real server may leave unanswered for as long as it likes. */
  readonly isLongPoll?: boolean;
  /** Names and values in turn, as an HTTP/1 client spelled them. */
  rawHeaders?: string[];
  /** Set while it waits out a delay. */
  isDelayed?: boolean;
  /** Says why the page need not wait for it, or, with `undefined`, that it must again. */
  park(reason?: Parked): void;
  /** Tells the waiting loop of a message on a live connection. */
  touch(): void;
}

export interface ChainRequest {
  method: string;
  url: URL;
  headers: HeaderMap;
  body: Upload;
  /** Sends it to the network whatever the `unstubbed` option says. */
  sendOn?: boolean;
  /** Keeps it from the network whatever the `unstubbed` option says. */
  offline?: boolean;
  exchange: Exchange;
}

export interface ChainResponse {
  status: number;
  statusText?: string;
  headers: HeaderMap;
  /** The bytes as sent, so still compressed if `content-encoding` says so. */
  body: Buffer | AsyncIterable<Buffer>;
  /** With status 101: takes over the client's connection, handshake included. */
  upgrade?: (client: { message: IncomingMessage; socket: Duplex; head: Buffer }) => void;
}

export type Next = (request: ChainRequest) => Promise<ChainResponse>;

/** One link of the proxy's chain. What it throws is answered with status 500 and fails the scenario. */
export type ChainHandler = (request: ChainRequest, next: Next) => Promise<ChainResponse>;
