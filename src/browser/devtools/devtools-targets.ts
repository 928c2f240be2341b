// The targets of a browser context, and what a scenario has set in each of them.
import { ignore } from '../../errors';
import type { Conditions } from '../../util/conditions';
import type { DocumentScripts } from '../document-scripts';
import { Logins } from '../logins';
import type { Emulation, Login, Realm } from '../tab';
import { defaultsFor, sendEmulation, type TargetKind } from './devtools-emulation';
import type { DevToolsRequests } from './devtools-requests';
import type { DevToolsSession } from './devtools-session';
import { DevToolsWorker } from './devtools-worker';
import { installPreload, installScripts } from './new-document-script';
import { interceptRequests } from './request-interception';
import { emptyMemoryCache } from './wipe';

interface Target {
  id: string;
  kind: TargetKind;
  session: DevToolsSession;
  /** A worker has none. */
  scripts?: DocumentScripts;
  worker?: DevToolsWorker;
}

interface Parts {
  preload: string;
  workerPreload?: () => string;
  /** False for the headless shell, which has no tab strip and no login prompt. */
  hasInterface: boolean;
  requests: DevToolsRequests;
  conditions: Conditions;
  changed: () => void;
}

/** DevTools takes most settings for one target only, so each is sent to all that there are and to all that come. */
export class DevToolsTargets {
  /** The first window comes first. */
  readonly #targets = new Set<Target>();
  readonly #scripts = new Map<string, string>();
  readonly #logins = new Logins();
  #workerScript = '';
  #emulation: Emulation = {};
  readonly #parts: Parts;

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** The connection to each of them. */
  get sessions(): DevToolsSession[] {
    return [...this.#targets].map(({ session }) => session);
  }

  /** See `Tab`. */
  get workers(): Realm[] {
    return [...this.#targets].flatMap(({ worker }) => (worker?.isWatched ? worker : []));
  }

  /** Sets up a target that is waiting to start, and lets it start. */
  add(id: string, kind: TargetKind, session: DevToolsSession): Promise<unknown> {
    const { preload, workerPreload, hasInterface, changed } = this.#parts;
    const target: Target = { id, kind, session };
    this.#targets.add(target);
    session.onEnd(() => this.#targets.delete(target));
    const isDocument = kind !== 'worker';
    const commands = [
      isDocument && session.send('Page.enable'),
      session.send('Runtime.enable'),
      isDocument && (hasInterface || !this.#logins.isEmpty) && interceptRequests(session, this.#logins),
      isDocument && installPreload(session, preload),
      session.send('Network.enable', { maxTotalBufferSize: 0, maxResourceBufferSize: 0, maxPostDataSize: 1 }),
      // Or a window behind another would draw no frames.
      kind === 'window' && session.send('Emulation.setFocusEmulationEnabled', { enabled: true }),
      sendEmulation(session, kind, this.#emulation).catch(ignore),
      session.send('Target.setAutoAttach', {
        autoAttach: true,
        waitForDebuggerOnStart: true,
        flatten: true,
        filter: [{ type: 'iframe' }, { type: 'worker' }],
      }),
    ];
    if (isDocument) target.scripts = installScripts(session, this.#scripts);
    else if (workerPreload) {
      target.worker = new DevToolsWorker(
        id,
        session,
        () => `(${workerPreload()})(send); ${this.#workerScript}`,
        changed,
      );
    }
    return Promise.all([...commands, session.send('Runtime.runIfWaitingForDebugger')]);
  }

  /** See `Tab`. */
  setDocumentScript(key: string, source: string | undefined): Promise<void> {
    if (source === undefined) this.#scripts.delete(key);
    else this.#scripts.set(key, source);
    return this.#sendToAll(({ scripts }) => scripts?.set(key, source));
  }

  /** See `Tab`. */
  setWorkerScript(source: string): void {
    this.#workerScript = source;
  }

  /** See `Tab`. */
  emulate(changes: Emulation): Promise<void> {
    this.#emulation = { ...this.#emulation, ...changes };
    return this.#sendToAll(({ session, kind }) => sendEmulation(session, kind, changes));
  }

  /** See `Tab`. Only a new context is without it again. */
  setLogin(origin: string, login: Login): Promise<void> {
    this.#logins.set(origin, login);
    return this.#sendToAll(({ session, kind }) => kind !== 'worker' && interceptRequests(session, this.#logins));
  }

  /** Empties what the pages' processes hold of scripts, styles and images. */
  emptyMemoryCaches(): Promise<void> {
    return this.#sendToAll(({ session }) => emptyMemoryCache(session));
  }

  /** Undoes every script and emulated setting. */
  async restoreDefaults(): Promise<void> {
    const defaults = defaultsFor(this.#emulation);
    this.#emulation = {};
    this.#scripts.clear();
    this.#workerScript = '';
    await Promise.all(
      [...this.#targets].flatMap(({ session, kind, scripts }) => [
        sendEmulation(session, kind, defaults),
        ...(scripts ? [scripts.clear()] : []),
      ]),
    );
  }

  /**
   * Only the first window's refusal counts: another target may have gone, or may share a process that has the setting
   * already. A worker, and a target that waits for its next document, may never answer, and are not waited for.
   */
  async #sendToAll(send: (target: Target) => Promise<unknown> | false | undefined): Promise<void> {
    const { requests, conditions } = this.#parts;
    const unanswered = new Set(this.#targets);
    let refusal: Error | undefined;
    for (const [n, target] of [...this.#targets].entries()) {
      void Promise.resolve(send(target))
        .catch((error: Error) => n === 0 && (refusal = error))
        .then(() => {
          unanswered.delete(target);
          conditions.recheck();
        });
    }
    await conditions.until(() =>
      [...unanswered].every(({ id, kind }) => kind === 'worker' || requests.isNavigating(id)),
    );
    if (refusal) throw refusal;
  }
}
