// The request that a target is matched against.
import { unzipSync } from 'node:zlib';
import { NO_BYTES } from '../http/body';
import { mediaType, withoutHeaders } from '../http/headers';
import type { HeaderMap } from '../http/messages';
import { limits } from '../limits';
import { tryParseExactJson } from '../text/json';
import { formFields } from './form';
import { embeddedOperations } from './graphql';
import { canonical, queryPairs } from './percent';

/** A request as conditions read it. Each part is worked out once, however many stubs ask. */
export class Subject {
  readonly path: string;
  readonly pairs: string[];
  #decoded?: {
    from: Buffer;
    text: string;
    json?: { value: unknown };
    form?: [string, string][];
    operations?: Subject[];
  };

  constructor(
    readonly method: string,
    readonly url: URL,
    readonly headers: HeaderMap = {},
    readonly upload: { readonly bytes: Buffer } = { bytes: NO_BYTES },
  ) {
    this.path = canonical(url.pathname);
    this.pairs = queryPairs(url.search);
  }

  /** Whether it is a WebSocket's handshake. */
  get isWebSocket(): boolean {
    return this.url.protocol.startsWith('ws');
  }

  /** The body, decompressed. */
  get text(): string {
    return this.#body().text;
  }

  /** The parsed body, or `undefined` if it is not JSON. */
  get json(): unknown {
    const body = this.#body();
    return (body.json ??= { value: tryParseExactJson(body.text) }).value;
  }

  /** The fields of a form, as names and values. */
  get form(): [string, string][] {
    const body = this.#body();
    if (this.json !== undefined && mediaType(this.headers) !== 'application/x-www-form-urlencoded') return [];
    return (body.form ??= formFields(body.text, this.headers));
  }

  /** Each GraphQL operation of a batch or an upload, as the request that would send it alone. */
  get operations(): Subject[] {
    return (this.#body().operations ??= embeddedOperations(this).map((operation) => {
      const headers = withoutHeaders(this.headers, ['content-encoding']);
      return new Subject(this.method, this.url, headers, { bytes: Buffer.from(operation) });
    }));
  }

  #body() {
    const { bytes } = this.upload;
    if (this.#decoded?.from !== bytes) this.#decoded = { from: bytes, text: this.#inflate(bytes).toString() };
    return this.#decoded;
  }

  #inflate(bytes: Buffer): Buffer {
    if (!this.headers['content-encoding']) return bytes;
    try {
      return unzipSync(bytes, { maxOutputLength: limits.decompressedBody });
    } catch {
      return bytes;
    }
  }
}
