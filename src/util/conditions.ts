// Waiting for a state without polling.

/** Conditions that are waited for, and looked at again whenever something has changed. */
export class Conditions {
  readonly #checks = new Set<() => void>();

  /** Resolves once `holds` returns true, now or after a `recheck`. */
  until(holds: () => boolean): Promise<void> {
    return new Promise((resolve) => {
      const check = () => {
        if (!holds()) return;
        this.#checks.delete(check);
        resolve();
      };
      this.#checks.add(check);
      check();
    });
  }

  /** Looks at every waiting condition again. */
  recheck(): void {
    for (const check of this.#checks) check();
  }
}
