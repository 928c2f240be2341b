/** Rejects with `late()` unless the work settles in time. */
export async function within<T>(ms: number, work: Promise<T>, late: () => Error): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const deadline = new Promise<never>((_, reject) => (timer = setTimeout(() => reject(late()), ms)));
  try {
    return await Promise.race([work, deadline]);
  } finally {
    clearTimeout(timer);
  }
}

/** For work whose failure changes nothing, such as a command to a frame that may just have gone. */
export function ignore(): void {}

/** Whether the work succeeds in time. */
export function succeedsWithin(ms: number, work: Promise<unknown>): Promise<boolean> {
  return within(ms, work, () => new Error('Too late')).then(
    () => true,
    () => false,
  );
}

/** Conditions that are waited for, and looked at again whenever something has changed. */
export class Conditions {
  private readonly checks = new Set<() => void>();

  until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (!holds()) return;
        this.checks.delete(check);
        resolve();
      };
      this.checks.add(check);
      check();
    });
  }

  recheck(): void {
    for (const check of this.checks) check();
  }
}
