// BiDi's descriptions of a page's values, as data and as text.
import type { Log, Script } from 'webdriver-bidi-protocol';
import { formatConsole } from '../console-format';
import { ScriptError } from '../tab';

/** A script's result as JSON data. Throws what the script threw. */
export function resultOf(outcome: Script.EvaluateResult): unknown {
  if (outcome.type === 'exception') throw new ScriptError(outcome.exceptionDetails.text);
  return dataOf(outcome.result, new Map());
}

/** `seen` holds the objects met so far, since one that recurs is spelt out only once. */
function dataOf(remote: Script.RemoteValue, seen: Map<string | undefined, unknown>): unknown {
  switch (remote.type) {
    case 'undefined':
      return undefined;
    case 'null':
      return null;
    case 'string':
    case 'boolean':
      return remote.value;
    case 'number':
      return Number(remote.value);
    case 'array':
    case 'object': {
      if (!remote.value) return remote.internalId ? seen.get(remote.internalId) : {};
      const data =
        remote.type === 'array'
          ? remote.value.map((item) => dataOf(item, seen) ?? null)
          : Object.fromEntries(
              remote.value.flatMap(([key, item]) =>
                typeof key === 'string' && item.type !== 'undefined' ? [[key, dataOf(item, seen)]] : [],
              ),
            );
      seen.set(remote.internalId, data);
      return data;
    }
    default:
      return {};
  }
}

/** The arguments of a console call as one line. */
export function consoleText({ args, text }: Log.ConsoleLogEntry): string {
  const texts = args.map((value) => textOf(value, 0));
  // Only the browser's own rendering has the message of an error.
  return args.some(({ type }) => type === 'error') && text ? text : formatConsole(texts, args[0]?.type === 'string');
}

function textOf(remote: Script.RemoteValue, depth: number): string {
  switch (remote.type) {
    case 'string':
      return depth > 0 ? JSON.stringify(remote.value) : remote.value;
    case 'number':
    case 'boolean':
    case 'bigint':
    case 'date':
      return String(remote.value);
    case 'array':
      return remote.value ? `[${remote.value.map((item) => textOf(item, depth + 1)).join(', ')}]` : 'Array';
    case 'object': {
      const parts = remote.value?.map(
        ([key, item]) => `${typeof key === 'string' ? key : key.type}: ${textOf(item, depth + 1)}`,
      );
      return parts ? `{${parts.join(', ')}}` : 'Object';
    }
    default:
      return remote.type;
  }
}
