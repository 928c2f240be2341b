// Paths into nested objects and lists, such as `items[0].name`.

/** What one step of a path looks like. Each captures a name, an index, or a key in double or single quotes. */
const STEPS = {
  /** A key of JSON data may hold spaces and signs, and a backslash is itself. */
  data: /\.([^.[\]]+)|\[(?:(\d+)|"([^"]*)"|'([^']*)')\]/suy,
  /** As in JavaScript, with `?.`, spaces inside brackets, and backslashes that escape. */
  script: /\??\.\s*([^\s.[\]()?'"=;,]+)|(?:\?\.)?\[\s*(?:(\d+)|"((?:[^"\\]|\\.)*)"|'((?:[^'\\]|\\.)*)')\s*\]/suy,
};

/** Splits steps such as `.items[0]["unit price"]` into keys. `rest` is the text that is no step, and empty if all is. */
export function splitPath(path: string, syntax: keyof typeof STEPS): { keys: string[]; rest: string } {
  const step = STEPS[syntax];
  const keys: string[] = [];
  for (let at = 0; ; at = step.lastIndex) {
    step.lastIndex = at;
    const [matched, name, index, doubleQuoted, singleQuoted] = step.exec(path) ?? [];
    if (!matched) return { keys, rest: path.slice(at) };
    const quoted = doubleQuoted ?? singleQuoted ?? '';
    keys.push(name ?? index ?? (syntax === 'script' ? quoted.replace(/\\(.)/gs, '$1') : quoted));
  }
}

/** The value that the keys lead to, or `undefined`. Inherited properties do not count. */
export function valueAt(root: unknown, keys: string[]): unknown {
  return keys.reduce(
    (value, key) =>
      typeof value === 'object' && value !== null && Object.hasOwn(value, key)
        ? (value as Record<string, unknown>)[key]
        : undefined,
    root,
  );
}
