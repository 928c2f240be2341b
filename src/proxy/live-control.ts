import { indent, StubbedError } from '../errors';
import type { Target } from '../matching/target';
import type { LiveConnection } from '../stubs/live';
import type { ProxyCore } from './proxy-core';
import { whatWasRequested } from './traffic/traffic-summary';

export function requireLiveStub({ live }: ProxyCore, target: Target): void {
  if (live.areExpected) return;
  throw new StubbedError(
    `No stub accepts a live connection to ${target.description}.`,
    'Before the page connects, declare one:',
    indent('Given … accepts WebSocket connections\nGiven … is an event stream'),
  );
}

export function noConnection({ traffic }: ProxyCore, target: Target): StubbedError {
  return new StubbedError(`There is no open connection to ${target.description}.`, whatWasRequested(traffic, target));
}

/** Waits until there is one. */
export async function openConnections(core: ProxyCore, target: Target): Promise<LiveConnection[]> {
  const { live, traffic, settings } = core;
  requireLiveStub(core, target);
  const deadline = AbortSignal.timeout(settings.timeout);
  while (live.open(target).length === 0) {
    if (deadline.aborted) throw noConnection(core, target);
    await new Promise<void>((resolve) => {
      const wake = () => {
        stop();
        deadline.removeEventListener('abort', wake);
        resolve();
      };
      const stop = traffic.onChange(wake);
      deadline.addEventListener('abort', wake);
    });
  }
  return live.open(target);
}
