import type { Subject } from './subject';

/** One thing that a target asks of a request. */
export interface Condition {
  /** What it asks, in English. Equal conditions read the same. */
  readonly text: string;
  /** How much of the request it needs. A preflight shows only the address of the request to come. */
  readonly reads: 'address' | 'headers' | 'body';
  holds(subject: Subject): boolean;
  /** Why it does not hold. */
  difference(subject: Subject): string;
}
