// The parts of which a target is made.
import type { Subject } from './subject';

/** One thing that a target asks of a request. */
export interface Condition {
  /** The part of the request that it is about. `url` is a regular expression for the whole URL. */
  readonly part:
    | 'method'
    | 'scheme'
    | 'host'
    | 'path'
    | 'url'
    | 'parameter'
    | 'query'
    | 'header'
    | 'body'
    | 'json'
    | 'form'
    | 'operation'
    | 'predicate';
  /** What it wants of that part. Two conditions with the same `part` and `wanted` hold for the same requests. */
  readonly wanted: string;
  /** How much of the request it needs. A preflight shows only the address of the request to come. */
  readonly reads: 'address' | 'headers' | 'body';
  /** Whether the request meets it. */
  holds(subject: Subject): boolean;
  /** Why it does not hold. */
  difference(subject: Subject): string;
  /** Given that it does not hold: what to write instead, if that is only because of how it was typed. */
  slip?(subject: Subject): string | undefined;
}

/** The condition of a table row, which becomes part of its target's description. */
export interface RowCondition extends Condition {
  /** What it asks, as a clause such as `the header accept is "text/html"`. */
  readonly text: string;
}
