// Time limits on promises.

/** What `within` gives when the time ran out first. */
export const LATE = Symbol('late');

/** The outcome of the work, or `LATE` once `ms` have passed. The work itself goes on. */
export async function within<T>(ms: number, work: Promise<T>): Promise<T | typeof LATE> {
  let timer: NodeJS.Timeout | undefined;
  try {
    return await Promise.race([work, new Promise<typeof LATE>((resolve) => (timer = setTimeout(resolve, ms, LATE)))]);
  } finally {
    clearTimeout(timer);
  }
}

/** The outcome of the work. Rejects with `late()` once `ms` have passed. */
export async function withinOrFail<T>(ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  const outcome = await within(ms, work);
  if (outcome === LATE) throw late();
  return outcome;
}

/** Whether the work succeeds in time. */
export function succeedsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  return within(ms, work).then(
    (outcome) => outcome !== LATE,
    () => false,
  );
}
