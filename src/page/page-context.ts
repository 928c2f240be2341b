// What the page's actions and checks are given by their scenario.
import type { Tab } from '../browser/tab';
import type { AgingCache, NetworkActivity } from '../http/activity';

/** All that the page's actions and checks know of their scenario. */
export interface PageContext {
  tab: Tab;
  network: NetworkActivity;
  cache: AgingCache;
  timeout: number;
  /** The option `clock`. */
  clock: 'skip' | 'real';
  /** The ms so far in which the app under test was compiling. They do not count towards a time-out. */
  excusedMs?: () => number;
  /** Is told by how many ms the page's date differs from the real one, and to which date a step has just set it. */
  onClockChange(clock: { shift: number; setTo?: number }): void;
  /** Makes what a step names absolute, or throws what is wrong with it. */
  resolveUrl(url: string): string;
  /** Puts the likely cause, such as a blocked request, before a failure. Every failure passes through it once. */
  explain(failure: Error): Error | Promise<Error>;
}
