// DevTools' descriptions of a page's values, as text.
import type { Protocol } from 'devtools-protocol';
import { formatConsole } from '../console-format';

type Value = Protocol.Runtime.RemoteObject;

/** The arguments of a console call as one line. */
export function consoleText(values: Value[]): string {
  return formatConsole(values.map(textOf), values[0]?.type === 'string');
}

/** What was thrown, with its stack if it has one. */
export function exceptionText({ exception, text }: Protocol.Runtime.ExceptionDetails): string {
  return exception ? textOf(exception) : text;
}

function textOf(value: Value): string {
  if (value.type === 'undefined' || 'value' in value) return String(value.value);
  const { preview, subtype } = value;
  if (!preview || (subtype && subtype !== 'array')) return value.description ?? value.type;
  const parts = preview.properties.map(({ name, type, value = type }) => {
    const text = type === 'string' ? JSON.stringify(value) : value;
    return subtype === 'array' ? text : `${name}: ${text}`;
  });
  const inside = [...parts, ...(preview.overflow ? ['…'] : [])].join(', ');
  return subtype === 'array' ? `[${inside}]` : `{${inside}}`;
}
