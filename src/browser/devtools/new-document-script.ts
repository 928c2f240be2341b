// The scripts that run in each new document over DevTools: the preload, and then a scenario's own.
import { ignore } from '../../errors';
import { DocumentScripts } from '../document-scripts';
import type { DevToolsSession } from './devtools-session';

/** The global through which the preload sends its messages. It is removed before the page can see it. */
export const BINDING = '__stubbedSend';

const DEFERRED = `document[Symbol.for('cucumber-stubbed preload')]`;

/** Runs the preload in a document that has put it off. */
export const RUN_DEFERRED_PRELOAD = `${DEFERRED}?.()`;

/** Installs the preload in a target. The blank page between two scenarios is rarely used, so there it is put off. */
export function installPreload(session: DevToolsSession, preload: string): Promise<unknown> {
  const source = `{
    const send = globalThis.${BINDING};
    delete globalThis.${BINDING};
    const start = () => void (${preload})(send);
    if (window !== top || window.opener || location.href !== 'about:blank') start();
    else ${DEFERRED} = () => (delete ${DEFERRED}, start());
  }`;
  return Promise.all([
    session.send('Runtime.addBinding', { name: BINDING }),
    session.send('Page.addScriptToEvaluateOnNewDocument', { source, runImmediately: true }),
  ]);
}

/** Installs a scenario's scripts in a new target, and returns the way to change them. */
export function installScripts(session: DevToolsSession, sources: Map<string, string>): DocumentScripts {
  // A new target's first document is there before it can be given a script.
  let runImmediately = true;
  const scripts = new DocumentScripts({
    async add(source) {
      const script = { source: afterPreload(source), runImmediately };
      return (await session.send('Page.addScriptToEvaluateOnNewDocument', script)).identifier;
    },
    remove: (identifier) => session.send('Page.removeScriptToEvaluateOnNewDocument', { identifier }),
  });
  // It fails only if the target has gone.
  for (const [key, source] of sources) scripts.set(key, source).catch(ignore);
  runImmediately = false;
  return scripts;
}

/** Makes the statements run right after the preload, also where that is put off. */
function afterPreload(source: string): string {
  return `{
    const run = () => {\n${source}\n};
    const deferred = ${DEFERRED};
    if (deferred) ${DEFERRED} = () => (deferred(), run());
    else run();
  }`;
}
