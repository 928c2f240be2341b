// Decides whether a request of the app's server belongs to the scenario that is running.
import type { Cause } from '../preload/handover';

/**
 * - `scenario`: treated as a request of the page's is.
 * - `background`: the same, but it fails nothing if no stub answers it.
 * - `outside`: the scenario never sees it. It is blocked unless it is allowed.
 */
export type Ownership = 'scenario' | 'background' | 'outside';

export interface Circumstances {
  /** Only a Node process tells it. */
  cause: Cause | undefined;
  /** By `machineTime`. */
  scenarioBegan: number;
  /** The scenario's page has sent the app a request. */
  wasAppAsked: boolean;
  /** The app has yet to finish its answer to one. */
  isAppAnswering: boolean;
  /** A stub or a recording of the scenario is meant for this address. */
  isExpected: boolean;
  /** It may leave with no stub, as a request to loopback may. */
  isAllowed: boolean;
  isWebSocket: boolean;
}

/** For a request that comes while a scenario runs. */
export function ownershipOf(request: Circumstances): Ownership {
  const { cause, scenarioBegan, wasAppAsked, isAppAnswering, isExpected, isAllowed, isWebSocket } = request;
  const isOnlyPassing = isAllowed && !isExpected;
  // A socket to a local service, such as a database, must outlive the scenario in which it happened to be opened.
  if (isOnlyPassing && isWebSocket) return 'outside';
  if (cause ? cause.at >= scenarioBegan : wasAppAsked) return 'scenario';
  // It is left over from an earlier scenario. But a queue or pool that was set up back then keeps that cause for
  // good, so the cause is not believed while the app works on an answer and the scenario expects the request.
  if (cause?.request) return isExpected && isAppAnswering ? 'scenario' : 'outside';
  // It comes from what the app set going at start-up: a job that the scenario has queued, or just as well telemetry.
  return isOnlyPassing ? 'outside' : 'background';
}
