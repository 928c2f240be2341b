// Wraps a stubbed answer in a JSONP callback.
import { StubbedError } from '../errors';
import { isCallbackName } from '../http/callback-name';
import type { ChainRequest, ChainResponse } from '../http/messages';
import { stepString, truncate } from '../text/quote';
import type { Head } from './serve-content';

/** The parameter in which a request most likely names its JSONP callback. */
export function callbackParameter({ searchParams }: URL): string | undefined {
  if (searchParams.has('callback')) return 'callback';
  return [...searchParams.keys()].find((name) => /callback|jsonp|^cb$/i.test(name));
}

export function jsonpResponder(
  head: Head,
  json: Buffer,
  naming: true | { callback?: string; parameter?: string },
): (request: ChainRequest) => ChainResponse {
  const { callback, parameter } = naming === true ? {} : naming;
  if (callback !== undefined && !isCallbackName(callback)) throw new StubbedError(notAName(callback));
  const argument = new TextDecoder().decode(json).trim();

  return ({ url, exchange }) => {
    const name = callback ?? url.searchParams.get(parameter ?? callbackParameter(url) ?? 'callback');
    if (name === null) {
      throw new StubbedError(
        `A JSONP stub got a request with no parameter "${parameter ?? 'callback'}": ${truncate(url.href)}`,
        'Add one of these to the step: … with the callback in "parameter", or … with the callback "name"',
      );
    }
    if (!isCallbackName(name)) {
      exchange.suspicion = notAName(name);
      const body = Buffer.from('The JSONP callback is not the name of a function.');
      return { status: 400, headers: { 'content-type': 'text/plain' }, body };
    }
    const headers = { 'content-type': 'text/javascript; charset=utf-8', ...head.headers };
    return { ...head, headers, body: Buffer.from(`${name}(${argument});`) };
  };
}

function notAName(callback: string): string {
  return `The JSONP callback ${stepString(truncate(callback))} is refused: it is not a name such as done or app.done.`;
}
