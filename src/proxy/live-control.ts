import { indent, StubbedError } from '../errors';
import type { Target } from '../matching/target';
import type { LiveConnection } from '../stubs/live';
import type { Engine } from './engine';
import { whatWasRequested } from './traffic-summary';

export function requireLiveStub({ live }: Engine, target: Target): void {
  if (live.areExpected) return;
  throw new StubbedError(
    `No stub accepts a live connection to ${target.description}.`,
    'Before the page connects, declare one:',
    indent('Given … accepts WebSocket connections\nGiven … is an event stream'),
  );
}

export function noConnection({ traffic }: Engine, target: Target): StubbedError {
  return new StubbedError(`There is no open connection to ${target.description}.`, whatWasRequested(traffic, target));
}

/** Waits until there is one. */
export async function openConnections(engine: Engine, target: Target): Promise<LiveConnection[]> {
  const { live, traffic, settings } = engine;
  requireLiveStub(engine, target);
  const deadline = AbortSignal.timeout(settings.timeout);
  while (live.open(target).length === 0) {
    if (deadline.aborted) throw noConnection(engine, target);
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
