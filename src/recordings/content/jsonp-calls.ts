// Recognises a recorded JSONP answer, and renames the function that it calls.

import { isCallbackName } from '../../http/callback-name';
import type { Entry } from '../entry';

/** How an entry's answer depends on a JSONP callback. */
export interface Callback {
  /** The query parameter that names it. */
  parameter: string;
  /** The name that the body calls, unless the service answered with something else. */
  name?: string;
}

const HEAD_LENGTH = 600;
/** Whatever `isCallbackName` accepts. */
const NAME = String.raw`(?:[\p{ID_Continue}$.]|\[["']?[\w$.-]+["']?\])+`;
const CALL = new RegExp(
  String.raw`^\s*(?:/\*.*?\*/\s*)?(?:typeof ${NAME} ?===? ?['"]function['"] ?&& ?|${NAME} ?&& ?)?(${NAME})\s*\(`,
  'su',
);

/** The JSONP callback that an entry's answer calls, or was asked to call. */
export function callbackOf({ request, response, unknown }: Entry): Callback | undefined {
  const mayBeUnnamed = unknown?.includes('callback');
  if (!mayBeUnnamed && !request.url.includes('?')) return undefined;
  const head = response.body.toString('utf8', 0, HEAD_LENGTH);
  const name = CALL.exec(head)?.[1];
  const candidates = [...new URL(request.url).searchParams].filter(([, value]) => isCallbackName(value));
  const called = candidates.find(([, value]) => value === name);
  if (called) return { parameter: called[0], name };
  const unused = candidates.find(([key, value]) => /^(callback|jsonp)$/i.test(key) && !response.body.includes(value));
  const callsWithData = name !== undefined && mayBeUnnamed && /^\s*[[{]/.test(head.replace(CALL, ''));
  if (callsWithData) return { parameter: unused?.[0] ?? 'callback', name };
  return unused && { parameter: unused[0] };
}

/** The body, calling `name` instead. */
export function renameCallback(body: Buffer, name: string): Buffer {
  const [call, old] = CALL.exec(body.toString('utf8', 0, HEAD_LENGTH)) ?? [];
  if (call === undefined || old === undefined) return body;
  const renamed = call.replace(new RegExp(NAME, 'gu'), (word) => (word === old ? name : word));
  return Buffer.concat([Buffer.from(renamed), body.subarray(Buffer.byteLength(call))]);
}

/** Where the argument of a JSONP call lies. */
export function jsonpArgument(text: string): { start: number; end: number } | undefined {
  const start = CALL.exec(text.slice(0, HEAD_LENGTH))?.[0].length;
  return start === undefined ? undefined : { start, end: text.lastIndexOf(')') };
}
