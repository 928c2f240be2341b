// Remembers answers about the document for the length of one synchronous look at it, in which it cannot change.

let memories: Map<unknown, Map<unknown, unknown>> | undefined;

/** Runs a function that only reads the document. It must not scroll, focus or fire an event. */
export function inOneLook<T>(read: () => T): T {
  if (memories) return read();
  memories = new Map();
  try {
    return read();
  } finally {
    memories = undefined;
  }
}

/** Makes a function that is worked out once in a look for each argument. */
export function perLook<Result, Key = void>(compute: (key: Key) => Result): (key: Key) => Result {
  return function recall(key): Result {
    if (!memories) return inOneLook(() => recall(key));
    let known = memories.get(compute) as Map<Key, Result> | undefined;
    if (!known) memories.set(compute, (known = new Map()));
    let result = known.get(key);
    if (result === undefined && !known.has(key)) known.set(key, (result = compute(key)));
    return result as Result;
  };
}
