// The checks on which requests were made.
import type { Tab } from '../browser/tab';
import { indent, StubbedError } from '../errors';
import { isHeldOrSilent } from '../http/activity';
import type { Row, Target } from '../matching/target';
import type { Check } from '../page/waiting/check';
import type { ProxyCore } from '../proxy/proxy-core';
import type { ProxiedRequest } from '../proxy/traffic/proxied-request';
import type { Traffic } from '../proxy/traffic/traffic-log';
import { describeSlip, listRequests, nothingRequested, whatWasRequested } from '../proxy/traffic/traffic-summary';
import { listOf } from '../stubs/stub-table';
import { plural } from '../text/quote';
import { holdsUnless } from './verdicts';

/** The message for a target that no request matches. */
export function noRequest(traffic: Traffic, target: Target, wanted = 'a request'): string[] {
  return [`Expected ${wanted} to ${target.description}, but there was none.`, whatWasRequested(traffic, target)];
}

/** `should have been requested`. */
export function wasRequested({ traffic }: ProxyCore, target: Target): Check {
  return {
    when: 'presence',
    probe: () => holdsUnless(traffic.requests(target).length === 0, () => noRequest(traffic, target)),
  };
}

/** `should have been requested 2 times`, and with 0, `should not have been requested`. */
export function wasRequestedTimes({ traffic }: ProxyCore, tab: Tab, target: Target, expected: number): Check {
  if (!Number.isInteger(expected) || expected < 0) {
    throw new StubbedError(`Nothing can be requested ${expected} times.`, 'Give a whole number, 0 or more.');
  }
  const wanted = expected === 0 ? 'no request' : plural(expected, 'request');
  return {
    when: 'settled',
    probe() {
      const matching = traffic.requests(target);
      const queued = keptBack(traffic, tab, target);
      const count = matching.length + queued;
      if (count === 0 && expected === 0) {
        const slip = describeSlip(target, traffic.requests());
        const lead = `No request matches ${target.description}, but only because of how that is written. The page made this one:`;
        return holdsUnless(slip !== undefined, () => [lead, slip], { final: true });
      }
      if (count === 0) return holdsUnless(true, () => noRequest(traffic, target, wanted));
      const message = () => [
        `Expected ${wanted} to ${target.description}, but there ${count === 1 ? 'was' : 'were'} ${count}:`,
        listRequests(matching),
        queued > 0 && `  and ${queued} that the browser keeps back until then`,
        count < expected && answeredFromCache(tab, target),
      ];
      return holdsUnless(count !== expected, message, { final: matching.length > expected });
    },
  };
}

/** Says how often the browser has answered the target from its cache, if it has. */
function answeredFromCache(tab: Tab, target: Target): string | false {
  const { length } = tab.cachedRequests().filter(({ method, url }) => target.matchesAddress(method, new URL(url)));
  return (
    length > 0 &&
    `The browser answered ${length} more from its cache, which the proxy never sees. To count every request, give the answer the header "Cache-Control: no-store".`
  );
}

/** A browser keeps back a GET while the same one awaits its answer. The page has still made it. */
function keptBack(traffic: Traffic, tab: Tab, target: Target): number {
  const open = traffic.all.filter((request) => !request.isOver && request.method === 'GET');
  const waiting = open.filter((request) => isHeldOrSilent(request) && target.matches(request.subject()));
  const urls = new Set(waiting.map(({ url }) => url.href));
  const begun = tab.pendingRequests().filter(({ method, url }) => method === 'GET' && urls.has(url));
  return Math.max(0, begun.length - open.filter(({ url }) => urls.has(url.href)).length);
}

/** `should last have been requested with:`. */
export function wasLastRequestedWith({ traffic }: ProxyCore, target: Target, rows: Row[]): Check {
  const narrow = target.with(rows);
  return {
    when: 'settled',
    probe() {
      const requests = traffic.requests(target);
      const last = requests.at(-1);
      if (!last) return holdsUnless(true, () => noRequest(traffic, target));
      return holdsUnless(!traffic.matches(narrow, last), () => [
        `The last request to ${target.description} is not as expected:`,
        indent(narrow.differences(last.subject()).join('\n')),
        'Requested, oldest first:',
        listRequests(requests),
      ]);
    },
  };
}

/** `should have been requested before`: compares the first request to each. */
export function wasRequestedBefore({ traffic }: ProxyCore, earlier: Target, later: Target): Check {
  const lead = `Expected ${earlier.description} to be requested before ${later.description}, but`;
  return {
    when: 'presence',
    probe() {
      const [first] = traffic.requests(earlier);
      const [second] = traffic.requests(later);
      if (!first || !second) return holdsUnless(true, () => noRequest(traffic, first ? later : earlier));
      const all = traffic.requests();
      const isEither = (request: ProxiedRequest) =>
        [earlier, later].some((target) => target.matches(request.subject()));
      const message = () => [
        first === second ? `${lead} the same request is the first of both.` : `${lead} it came after.`,
        'Requested, oldest first:',
        listRequests(all.filter(isEither)),
      ];
      return holdsUnless(all.indexOf(first) >= all.indexOf(second), message, { final: true });
    },
  };
}

/** `every stub should have been used`. */
export function everyStubWasUsed({ stubs, traffic }: ProxyCore): Check {
  const message = () => {
    const unused = stubs.all.flatMap((stub, index) => {
      if (stub.wasUsed) return [];
      const newer = stubs.all.slice(index + 1).find(({ target, site }) => !site && target.covers(stub.target));
      return {
        ...stub,
        declaredAt: newer ? `${stub.declaredAt}, hidden by the stub at ${newer.declaredAt}` : stub.declaredAt,
      };
    });
    const requested = traffic.requests();
    return [
      listOf(`${plural(unused.length, 'stub')} never answered a request:`, unused),
      requested.length > 0 ? `Requested:\n${listRequests(requested)}` : nothingRequested(traffic),
    ];
  };
  return {
    when: 'presence',
    probe: () =>
      holdsUnless(
        stubs.all.some(({ wasUsed }) => !wasUsed),
        message,
      ),
  };
}

/** Holds once `release` has something to release: a hold that the target covers, or a request that is waiting. */
export function canBeReleased({ timing, traffic }: ProxyCore, target: Target): Check {
  const message = () => [timing.notHeld(target).message, whatWasRequested(traffic, target)];
  return { when: 'presence', probe: () => holdsUnless(timing.awaitsRequestTo(target), message) };
}
