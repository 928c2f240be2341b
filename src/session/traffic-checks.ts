// The checks on which requests were made.
import type { Tab } from '../browser/tab';
import { indent, StubbedError } from '../errors';
import { isHeldOrSilent } from '../http/activity';
import type { Target } from '../matching/target';
import type { Check, Verdict, PageCheck } from '../page/waiting/check';
import { mismatch } from '../page/failure';
import type { ProxyCore } from '../proxy/proxy-core';
import { noConnection, requireLiveStub } from '../proxy/live-control';
import { listRequests, whatWasRequested } from '../proxy/traffic/traffic-summary';
import type { ProxiedRequest } from '../proxy/traffic/proxied-request';
import type { LiveMessage } from '../stubs/live';
import { listOf } from '../stubs/stub-table';
import { plural, truncate } from '../text/quote';

const HOLDS: Verdict = { holds: true };

const assertionFailure = (message: string) => mismatch({ actual: undefined, expected: undefined }, message);

function unless(holds: boolean, failure: () => Error, final = false): Verdict {
  return holds ? HOLDS : { holds: false, failure, final };
}

export function wasRequested({ traffic }: ProxyCore, target: Target): Check {
  const failure = () =>
    assertionFailure(
      `Expected a request to ${target.description}, but there was none.\n${whatWasRequested(traffic, target)}`,
    );
  return { when: 'presence', probe: () => unless(traffic.requests(target).length > 0, failure) };
}

/** A browser keeps back a GET while the same one awaits its answer. The page has still made it. */
function keptBack(requests: ProxiedRequest[], tab: Tab): number {
  const waiting = requests.filter((request) => request.method === 'GET' && isHeldOrSilent(request) && !request.isOver);
  const urls = new Set(waiting.map(({ url }) => url.href));
  const begun = tab.pendingRequests().filter(({ method, url }) => method === 'GET' && urls.has(url));
  return Math.max(0, begun.length - requests.filter(({ url, isOver }) => !isOver && urls.has(url.href)).length);
}

export function wasRequestedTimes({ traffic }: ProxyCore, tab: Tab, target: Target, expected: number): Check {
  if (!Number.isInteger(expected) || expected < 0) {
    throw new StubbedError(`Nothing can be requested ${expected} times.`, 'Give a whole number, 0 or more.');
  }
  return {
    when: 'settled',
    probe() {
      const matching = traffic.requests(target);
      const queued = keptBack(matching, tab);
      const length = matching.length + queued;
      const rest = queued > 0 ? `\n  and ${queued} that the browser keeps back until then` : '';
      const wanted = `Expected ${expected === 0 ? 'no request' : plural(expected, 'request')} to ${target.description}`;
      const failure = () =>
        assertionFailure(
          length === 0
            ? `${wanted}, but there was none.\n${whatWasRequested(traffic, target)}`
            : `${wanted}, but there ${length === 1 ? 'was' : 'were'} ${length}:\n${listRequests(matching)}${rest}`,
        );
      return unless(length === expected, failure, matching.length > expected);
    },
  };
}

export function everyStubWasUsed({ stubs, traffic }: ProxyCore): Check {
  const failure = () => {
    const unused = stubs.all.flatMap((stub, index) => {
      if (stub.wasUsed) return [];
      const newer = stubs.all.slice(index + 1).find(({ target, site }) => !site && target.covers(stub.target));
      return {
        ...stub,
        declaredAt: newer ? `${stub.declaredAt}, hidden by the stub at ${newer.declaredAt}` : stub.declaredAt,
      };
    });
    const requested = traffic.requests();
    const log = requested.length > 0 ? `Requested:\n${listRequests(requested)}` : 'Nothing was requested at all.';
    return assertionFailure(`${listOf(`${plural(unused.length, 'stub')} never answered a request:`, unused)}\n${log}`);
  };
  return {
    when: 'presence',
    probe: () =>
      unless(
        stubs.all.every(({ wasUsed }) => wasUsed),
        failure,
      ),
  };
}

export function hasReceived(core: ProxyCore, target: Target, expected: LiveMessage): Check {
  const { live, traffic } = core;
  requireLiveStub(core, target);
  const show = (message: LiveMessage) =>
    typeof message === 'string' ? JSON.stringify(truncate(message)) : `binary ${truncate(message.toString('hex'))}`;
  const failure = () => {
    const received = live.receivedBy(target);
    const instead =
      received.length > 0
        ? `it received:\n${indent(received.slice(-20).map(show).join('\n'))}`
        : `it received nothing.\n${whatWasRequested(traffic, target)}`;
    return assertionFailure(`Expected ${target.description} to receive ${show(expected)}, but ${instead}`);
  };
  const bytes = Buffer.from(expected);
  return {
    when: 'presence',
    probe: () =>
      unless(
        live.receivedBy(target).some((message) => bytes.equals(Buffer.from(message))),
        failure,
      ),
  };
}

export function isConnected(core: ProxyCore, target: Target): Check {
  requireLiveStub(core, target);
  const failure = () => noConnection(core, target);
  return { when: 'presence', probe: () => unless(core.live.open(target).length > 0, failure) };
}

/** Holds once the page has no connection to the target under way, other than those that a step keeps waiting. */
export function noneIsConnecting({ traffic }: ProxyCore, target: Target): PageCheck {
  const isToTarget = ({ url = '' }: { url?: string }) =>
    URL.canParse(url) && target.matchesAddress('GET', new URL(url));
  const failure = () => new StubbedError(`The page is still opening a connection to ${target.description}.`);
  return {
    when: 'presence',
    judge(views) {
      const begun = views.flatMap(({ state }) => state.tasks).filter((task) => task.kind === 'request');
      const waiting = traffic.open().filter(isHeldOrSilent);
      return unless(begun.filter(isToTarget).length <= waiting.filter(isToTarget).length, failure);
    },
  };
}
