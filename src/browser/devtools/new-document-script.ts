export const BINDING = '__stubbedSend';

const DEFERRED = `document[Symbol.for('cucumber-stubbed preload')]`;

/** Runs the preload in a document that has put it off. */
export const CATCH_UP = `${DEFERRED}?.()`;

/** The script for every new document. The blank page between two scenarios is rarely used, so there it is put off. */
export function newDocumentScript(preload: string): string {
  return `{
    const send = globalThis.${BINDING};
    delete globalThis.${BINDING};
    const start = () => void (${preload})(send);
    if (window !== top || window.opener || location.href !== 'about:blank') start();
    else ${DEFERRED} = () => (delete ${DEFERRED}, start());
  }`;
}

/** A script that runs right after the preload, also where that is put off. */
export function afterPreload(source: string): string {
  return `{
    const run = () => {\n${source}\n};
    const deferred = ${DEFERRED};
    if (deferred) ${DEFERRED} = () => (deferred(), run());
    else run();
  }`;
}
