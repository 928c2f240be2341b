// The failures for a page, window or browser that can no longer be driven.
import { StubbedError } from '../errors';
import type { LaunchPlan } from './browser';
import { proxyAddress } from './launch/launch-plan';

/** The process of a page has ended. */
export function pageCrashed(): Error {
  return new StubbedError('The page crashed.', 'It may have run out of memory. The next scenario gets a new page.');
}

/** The first window has gone. */
export function windowClosed(): Error {
  return new StubbedError("The scenario's window was closed.", 'The next scenario gets a new one.');
}

/** The browser or its driver has ended by itself. */
export function browserDied(reason: string): Error {
  return new StubbedError(
    `The browser was lost: ${reason}.`,
    'It crashed, ran out of memory or was ended from outside. The next scenario gets a new browser.',
  );
}

/** A new browser's first request never arrived. */
export function proxyUnreachable({ settings, proxy }: LaunchPlan): Error {
  return new StubbedError(
    `The browser cannot reach the proxy at ${proxyAddress(proxy)}.`,
    settings.remoteUrl
      ? "The browser runs on a Grid. Set proxy.advertisedHost to the name or address under which the Grid's nodes know this machine, and proxy.host to an address to listen on, such as 0.0.0.0. If a firewall lies between, fix proxy.port and open it."
      : 'Check proxy.host and proxy.advertisedHost, and that neither browser.args nor a company policy sets another proxy.',
  );
}
