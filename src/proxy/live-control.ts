// Sends on, and closes, the stubbed WebSockets and event streams that are open.
import { indent, StubbedError } from '../errors';
import { readFixture, wholeContent } from '../fixtures/file';
import { locateFixture } from '../fixtures/find-fixture';
import { toBytes } from '../http/content';
import type { Target } from '../matching/target';
import type { LiveConnection, LiveMessage } from '../stubs/live';
import { Conditions } from '../util/conditions';
import { withinOrFail } from '../util/time-outs';
import type { ProxyCore } from './proxy-core';
import { whatWasRequested } from './traffic/traffic-summary';

export type LiveMessageInput = string | Uint8Array | { fixture: string };

/** Fails at once if no stub could accept a connection, since waiting for one would be in vain. */
export function requireLiveStub({ live }: ProxyCore, target: Target): void {
  if (live.areExpected) return;
  throw new StubbedError(
    `No stub accepts a live connection to ${target.description}.`,
    'Before the page connects, declare one:',
    indent('Given … accepts WebSocket connections\nGiven … is an event stream'),
  );
}

/** The error for a target that has no open connection. */
export function noConnection({ traffic }: ProxyCore, target: Target): StubbedError {
  return new StubbedError(`There is no open connection to ${target.description}.`, whatWasRequested(traffic, target));
}

/** Waits until a connection to the target is open. For a proxy that has no page, and so no waiting loop. */
export async function untilConnected(core: ProxyCore, target: Target): Promise<void> {
  const { live, traffic, settings } = core;
  requireLiveStub(core, target);
  const conditions = new Conditions();
  const stop = traffic.onChange(() => conditions.recheck());
  const connected = conditions.until(() => live.open(target).length > 0);
  await withinOrFail(settings.timeout, connected, () => noConnection(core, target)).finally(stop);
}

/** The connections to the target that are open now. Fails if there is none. */
export function openConnections(core: ProxyCore, target: Target): LiveConnection[] {
  const connections = core.live.open(target);
  if (connections.length === 0) throw noConnection(core, target);
  return connections;
}

/** Reads the fixture, if the message names one: a text file makes a text message, and any other a binary one. */
export function toLiveMessage({ fixtures }: ProxyCore, message: LiveMessageInput): LiveMessage {
  if (typeof message === 'string') return message;
  if (!('fixture' in message)) return toBytes(message);
  const file = readFixture(locateFixture(fixtures, message.fixture), message.fixture);
  const bytes = wholeContent(file.content, message.fixture);
  return file.contentType.endsWith('charset=utf-8') ? new TextDecoder().decode(bytes) : bytes;
}
