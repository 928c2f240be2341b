// The `body`, `text` and `json` that users' functions read and write.
import { StubbedError } from '../errors';
import { tryParseJson } from '../text/json';

/** A body as users' functions see it. Change any one of the three, and the others follow. */
export interface Content {
  body: Buffer;
  text: string;
  /** The parsed body, or `undefined` when it is not JSON. */
  // eslint-disable-next-line @typescript-eslint/no-explicit-any -- as from JSON.parse: only the user knows its shape
  json: any;
}

/**
 * Adds `body`, `text` and `json` to a message. Only `body` is enumerable, so that in `{ ...message, json }` the one
 * that the user wrote is the one that counts.
 */
export function withContent<Message extends object>(message: Message, initial: () => Buffer): Message & Content {
  let replaced: Buffer | undefined;
  let parsed: { value: unknown; snapshot: string | undefined } | undefined;
  const body = (): Buffer => {
    // Untouched JSON keeps its bytes, and with them its big numbers and its layout.
    const json = parsed && JSON.stringify(parsed.value);
    return json === undefined || json === parsed?.snapshot ? (replaced ?? initial()) : Buffer.from(json);
  };
  const replace = (content: string | Uint8Array) => {
    [replaced, parsed] = [toBytes(content), undefined];
  };
  return Object.defineProperties(message, {
    body: { enumerable: true, get: body, set: replace },
    text: { get: () => body().toString(), set: replace },
    json: {
      get() {
        if (parsed?.value === undefined) {
          const value = tryParseJson(new TextDecoder().decode(body()));
          parsed = { value, snapshot: JSON.stringify(value) };
        }
        return parsed.value;
      },
      set: (value: unknown) => (parsed = { value, snapshot: undefined }),
    },
  }) as Message & Content;
}

export function toBytes(content: unknown): Buffer {
  if (Buffer.isBuffer(content)) return content;
  if (typeof content === 'string') return Buffer.from(content);
  if (content instanceof Uint8Array) return Buffer.from(content.buffer, content.byteOffset, content.byteLength);
  throw new StubbedError(`A body must be text or bytes, not ${typeof content}.`, 'To send data, use "json".');
}
