// What a step hands to the waiting loop: something to judge, and when its verdict counts.
import type { PageCall } from '../page-call';
import type { View } from './page-snapshot';

export type Verdict =
  | { holds: true }
  | {
      holds: false;
      /** Builds the failure from the last real value. The waiting loop adds what was still pending. */
      failure(): Error;
      /** Nothing can make it hold again, as when a count is already exceeded. */
      final?: boolean;
    };

/** A verdict of `once settled` holds unless the page still comes up with something better. */
export type PageVerdict = Verdict | { holds: 'once settled' };

/** A check that needs no page, such as one of the traffic. */
export interface Check {
  /** `presence` passes the moment it holds; `settled` is judged on the settled page. */
  when: 'presence' | 'settled';
  probe(): Verdict | Promise<Verdict>;
  /** It may read what the library cannot watch, such as a database, so it never fails before the time-out. */
  readsAnything?: boolean;
  /** The ms that it has been given, if that is not the option `timeout`. */
  timeout?: number;
}

/** A check that is judged from what it read in each frame of the page. */
export interface PageCheck<T = unknown> {
  /** `ready` is a presence that an action follows. */
  when: Check['when'] | 'ready';
  /** Runs in each frame, at the instant at which the loop looks at that frame. */
  read?: PageCall<T>;
  topFrameOnly?: boolean;
  judge(views: View<T>[]): PageVerdict | Promise<PageVerdict>;
}

/** Holds once the page can be acted on. */
export const READY: PageCheck = { when: 'ready', judge: () => ({ holds: true }) };

/** Holds once the page has settled. */
export const SETTLED: Check = { when: 'settled', probe: () => ({ holds: true }) };
