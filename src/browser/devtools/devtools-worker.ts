// A worker over DevTools, and the preload that runs in it before its own script.
import { ignore } from '../../errors';
import { DocumentGone, type Realm } from '../tab';
import { AS_DATA, valueOf } from './devtools-frames';
import type { DevToolsSession } from './devtools-session';
import { BINDING } from './new-document-script';

export class DevToolsWorker implements Realm {
  /** Whether the preload has run, and the worker has not stopped since. */
  isWatched = false;
  readonly #running = new Set<(error: Error) => void>();
  readonly #session: DevToolsSession;

  /** The worker must be waiting to start. `preload` gives the statements to run, in which `send` carries messages out. */
  constructor(
    readonly id: string,
    session: DevToolsSession,
    preload: () => string,
    changed: () => void,
  ) {
    this.#session = session;
    session.on('Debugger.paused', () => {
      const expression = `{ const send = ${BINDING}; delete globalThis.${BINDING}; ${preload()} }`;
      session.send('Runtime.addBinding', { name: BINDING }).catch(ignore);
      session.send('Runtime.evaluate', { expression }).catch(ignore);
      // This also lets it go on. With a debugger, it would stop at each `debugger` and run WebAssembly slowly.
      session.send('Debugger.disable').catch(ignore);
      this.isWatched = true;
      changed();
    });
    // A shared worker or a service worker keeps its target when it stops, and may start again in it.
    session.on('Inspector.targetCrashed', () => {
      this.#stopped();
      changed();
    });
    session.on('Inspector.targetReloadedAfterCrash', () => {
      this.#stopBeforeScript();
      session.send('Runtime.runIfWaitingForDebugger').catch(ignore);
    });
    session.onEnd(() => this.#stopped());
    this.#stopBeforeScript();
  }

  evaluate(expression: string): Promise<unknown> {
    if (!this.isWatched) return Promise.reject(new DocumentGone('The worker has stopped'));
    return new Promise((resolve, reject) => {
      this.#running.add(reject);
      void valueOf(this.#session.send('Runtime.evaluate', { expression, ...AS_DATA }))
        .then(resolve, reject)
        .finally(() => this.#running.delete(reject));
    });
  }

  /** While a worker waits to start, it does not have `setTimeout` and its like yet. */
  #stopBeforeScript(): void {
    const breakpoint = { instrumentation: 'beforeScriptExecution' } as const;
    this.#session.send('Debugger.enable').catch(ignore);
    this.#session.send('Debugger.setInstrumentationBreakpoint', breakpoint).catch(ignore);
  }

  #stopped(): void {
    this.isWatched = false;
    for (const reject of this.#running) reject(new DocumentGone('The worker has stopped'));
  }
}
