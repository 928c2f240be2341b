// Finds and changes values in the text of JSON without parsing it into objects. The rest of the text stays as it was,
// big numbers and layout included, and a large document costs little more memory than its bytes.
import { visit } from 'jsonc-parser';
import { limits } from '../limits';

/** Where a value lies in the text. */
interface Span {
  start: number;
  end: number;
}

/** An object or a list. */
interface Container {
  start: number;
  isList: boolean;
  size: number;
  /** Where its last value ends, or its opening bracket if it is empty. */
  filledTo: number;
}

/** The text of each item of a valid JSON list. */
export function itemsOf(json: string): string[] {
  const items: string[] = [];
  scan(json, [], (_, { start, end }) => items.push(json.slice(start, end)));
  return items;
}

/**
 * The JSON with `value`, which is JSON text too, at the place that `keys` lead to. The last key may be a new one, or
 * the index just past the end of a list.
 */
export function withValueAt(json: Buffer, keys: string[], value: string): Buffer | 'not JSON' | 'no such place' {
  // As Latin-1 each byte is one character, so a position in the text is one in the bytes.
  const key = keys.at(-1) ?? '';
  let old: Span | undefined;
  const wanted = asLatin1(key);
  const parent = scan(json.toString('latin1'), keys.slice(0, -1).map(asLatin1), (isAt, span) => {
    if (isAt(wanted)) old = span;
  });
  if (parent === 'not JSON') return parent;
  if (keys.length === 0) return Buffer.from(value);
  const splice = ({ start, end }: Span, text: string) =>
    Buffer.concat([json.subarray(0, start), Buffer.from(text), json.subarray(end)]);
  if (!parent) return 'no such place';
  if (old && old.start > parent.start) return splice(old, value);
  if (parent.isList && Number(key) !== parent.size) return 'no such place';
  const entry = `${parent.size > 0 ? ',' : ''}${parent.isList ? '' : `${JSON.stringify(key)}: `}${value}`;
  return splice({ start: parent.filledTo, end: parent.filledTo }, entry);
}

function asLatin1(text: string): string {
  return Buffer.from(text).toString('latin1');
}

/** Reads all of the text, and reports each value directly in the container that `keys` lead to. Gives that container. */
function scan(
  text: string,
  keys: string[],
  onValue: (isAt: (key: string) => boolean, span: Span) => void,
): Container | undefined | 'not JSON' {
  /** The containers along `keys` that are open, each with where its current key lies. */
  const trail: (Container & { key: Span })[] = [];
  let found: Container | undefined;
  let depth = 0;
  let valueStart = 0;

  const isAt = (key: string) => {
    const top = trail.at(-1);
    if (!top || top.isList) return Number(key) === top?.size;
    const written = text.slice(top.key.start, top.key.end);
    return (
      key ===
      (written.includes('\\')
        ? asLatin1(JSON.parse(Buffer.from(written, 'latin1').toString()) as string)
        : written.slice(1, -1))
    );
  };
  /** Whether the value that begins is on the way to the container, or is the container. */
  const begin = (start: number) => {
    if (depth !== trail.length) return false;
    valueStart = start;
    const isOnTheWay = depth === 0 || (depth <= keys.length && isAt(keys[depth - 1] ?? ''));
    // Of a key that is repeated, the last counts.
    if (isOnTheWay) found = undefined;
    return isOnTheWay;
  };
  const end = (at: number) => {
    const top = trail.at(-1);
    if (!top || depth !== trail.length) return;
    if (depth === keys.length + 1) onValue(isAt, { start: valueStart, end: at });
    top.size++;
    top.filledTo = at;
  };
  const open = (isList: boolean) => (start: number) => {
    if (begin(start)) trail.push({ isList, start, size: 0, filledTo: start + 1, key: { start, end: start } });
    if (++depth > limits.jsonDepth) throw new SyntaxError();
  };
  const close = (at: number) => {
    if (depth === trail.length) {
      const closed = trail.pop();
      if (depth === keys.length + 1) found = closed;
    }
    depth--;
    end(at + 1);
  };
  try {
    visit(
      text,
      {
        onObjectBegin: open(false),
        onArrayBegin: open(true),
        onObjectEnd: close,
        onArrayEnd: close,
        onObjectProperty(_, start, length) {
          const top = trail.at(-1);
          if (top && depth === trail.length) top.key = { start, end: start + length };
        },
        onLiteralValue(_, start, length) {
          begin(start);
          end(start + length);
        },
        onError() {
          throw new SyntaxError();
        },
      },
      { disallowComments: true },
    );
  } catch (error) {
    if (error instanceof SyntaxError) return 'not JSON';
    throw error;
  }
  return found;
}
