import { indent } from '../../errors';
import { lowest, remoteness } from '../../matching/closest';
import type { Target } from '../../matching/target';
import { truncate } from '../../text/quote';
import type { Traffic } from './traffic-log';
import type { ProxiedRequest } from './proxied-request';

const LISTED = 20;

export function listRequests(visits: ProxiedRequest[]): string {
  const lines = visits
    .slice(-LISTED)
    .map((visit) => `${visit.method} ${truncate(visit.url.href)} → ${visit.outcome()}`);
  return indent([...(visits.length > LISTED ? [`… ${visits.length - LISTED} earlier`] : []), ...lines].join('\n'));
}

/** For a check that found too few: the nearest miss and why it missed, then all the traffic. */
export function whatWasRequested(traffic: Traffic, target: Target): string {
  const visits = traffic.requests();
  if (visits.length === 0) return 'Nothing was requested at all.';
  const misses = visits.map((visit) => visit.subject()).filter((subject) => !target.matches(subject));
  const closest = lowest(misses, (subject) => remoteness(target, subject));
  const all = `Requested:\n${listRequests(visits)}`;
  if (!closest || misses.length < visits.length) return all;
  const differences = indent(target.differences(closest).join('\n'));
  return `Closest request: ${closest.method} ${truncate(closest.url.href)}\n${differences}\n${all}`;
}
