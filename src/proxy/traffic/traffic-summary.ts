// Lists requests in the messages of failed checks.
import { indent } from '../../errors';
import { lowest, remoteness } from '../../matching/closest';
import type { Target } from '../../matching/target';
import { truncate } from '../../text/quote';
import type { Traffic } from './traffic-log';
import type { ProxiedRequest } from './proxied-request';

const LISTED = 20;

/** One line for each of the last requests, with what became of it. */
export function listRequests(requests: ProxiedRequest[]): string {
  const lines = requests
    .slice(-LISTED)
    .map((proxied) => `${proxied.method} ${truncate(proxied.url.href)} → ${proxied.outcome()}`);
  return indent([...(requests.length > LISTED ? [`… ${requests.length - LISTED} earlier`] : []), ...lines].join('\n'));
}

/** The sentence for a log with no requests that count. */
export function nothingRequested({ hasForgotten }: Traffic): string {
  return `Nothing was requested ${hasForgotten ? 'since the requests were forgotten' : 'at all'}.`;
}

/** If the target misses a request only because of how it was typed: that request, and what to write. */
export function describeSlip(target: Target, requests: ProxiedRequest[]): string | undefined {
  for (const request of requests) {
    const slips = target.slipsAgainst(request.subject());
    if (slips.length > 0) return [listRequests([request]), ...slips].join('\n');
  }
  return undefined;
}

/** For a check that found too few: the nearest miss and why it missed, then all the traffic. */
export function whatWasRequested(traffic: Traffic, target: Target): string {
  const requests = traffic.requests();
  if (requests.length === 0) return nothingRequested(traffic);
  const misses = requests.map((proxied) => proxied.subject()).filter((subject) => !target.matches(subject));
  const closest = lowest(misses, (subject) => remoteness(target, subject));
  const all = `Requested:\n${listRequests(requests)}`;
  if (!closest || misses.length < requests.length) return all;
  const differences = indent(target.differences(closest).join('\n'));
  return `Closest request: ${closest.method} ${truncate(closest.url.href)}\n${differences}\n${all}`;
}
