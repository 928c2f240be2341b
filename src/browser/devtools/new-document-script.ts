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
    if (window !== top || location.href !== 'about:blank') start();
    else ${DEFERRED} = () => (delete ${DEFERRED}, start());
  }`;
}
