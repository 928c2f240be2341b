export type Verdict =
  | { holds: true }
  | {
      holds: false;
      /** Builds the failure from the last real value. The waiting loop adds what was still pending. */
      failure(): Error;
      /** Nothing can make it hold again, as when a count is already exceeded. */
      final?: boolean;
    };

/** Something for the waiting loop to judge. */
export interface Check {
  /** `presence` passes the moment it holds; `settled` is judged on the settled page. */
  when: 'presence' | 'settled';
  probe(): Verdict | Promise<Verdict>;
}
