// The checks on stubbed WebSockets and event streams.
import { indent, StubbedError } from '../errors';
import { isHeldOrSilent } from '../http/activity';
import { parseRows } from '../matching/rows';
import { Subject } from '../matching/subject';
import type { Row, Target } from '../matching/target';
import type { Check, PageCheck } from '../page/waiting/check';
import { noConnection, requireLiveStub } from '../proxy/live-control';
import type { ProxyCore } from '../proxy/proxy-core';
import { whatWasRequested } from '../proxy/traffic/traffic-summary';
import type { LiveMessage } from '../stubs/live';
import { truncate } from '../text/quote';
import { holdsUnless } from './verdicts';

const MESSAGE_ROWS = ['body contains', 'json PATH'];
const MESSAGES_SHOWN = 20;
/** The rows read a message as the body of a request, whose address they never look at. */
const ANY_URL = new URL('ws://any.invalid');

/** `should have received "message"`. */
export function hasReceived(core: ProxyCore, target: Target, expected: LiveMessage): Check {
  const bytes = Buffer.from(expected);
  return receives(core, target, show(expected), (message) => (bytes.equals(Buffer.from(message)) ? undefined : []));
}

/** `should have received a message with:`: one message must meet all the rows. */
export function hasReceivedWith(core: ProxyCore, target: Target, rows: Row[]): Check {
  const conditions = parseRows('A message', rows, MESSAGE_ROWS);
  const wanted = `a message where ${conditions.map(({ text }) => text).join(' and ')}`;
  return receives(core, target, wanted, (message) => {
    const subject = new Subject('GET', ANY_URL, {}, { bytes: Buffer.from(message) });
    const misses = conditions.filter((condition) => !condition.holds(subject));
    return misses.length === 0 ? undefined : misses.map((miss) => miss.difference(subject));
  });
}

/** `whyNot` gives `undefined` for the message that is wanted, and for any other what there is to say of it. */
function receives(
  core: ProxyCore,
  target: Target,
  wanted: string,
  whyNot: (message: LiveMessage) => string[] | undefined,
): Check {
  const { live, traffic } = core;
  requireLiveStub(core, target);
  const explain = (received: LiveMessage[]) => {
    const lead = `Expected ${target.description} to receive ${wanted}, but it received`;
    if (received.length === 0) return [`${lead} nothing.`, whatWasRequested(traffic, target)];
    const lines = received
      .slice(-MESSAGES_SHOWN)
      .flatMap((message) => [show(message), ...(whyNot(message) ?? []).map(indent)]);
    return [`${lead}:`, indent(lines.join('\n'))];
  };
  return {
    when: 'presence',
    probe() {
      const received = live.receivedBy(target);
      return holdsUnless(received.every(whyNot), () => explain(received));
    },
  };
}

function show(message: LiveMessage): string {
  return typeof message === 'string'
    ? JSON.stringify(truncate(message))
    : `binary ${truncate(message.toString('hex'))}`;
}

/** Holds once a connection to the target is open. */
export function isConnected(core: ProxyCore, target: Target): Check {
  requireLiveStub(core, target);
  const failure = () => noConnection(core, target);
  return {
    when: 'presence',
    probe: () => (core.live.open(target).length > 0 ? { holds: true } : { holds: false, failure }),
  };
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
      const isConnecting = begun.filter(isToTarget).length > waiting.filter(isToTarget).length;
      return isConnecting ? { holds: false, failure } : { holds: true };
    },
  };
}
