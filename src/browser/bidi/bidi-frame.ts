// A frame over BiDi, and running scripts in it.
import type { Script } from 'webdriver-bidi-protocol';
import { ProtocolError } from '../channel';
import { TrackedFrame } from '../frame-set';
import { DocumentGone, ScriptError } from '../tab';
import type { Send } from './bidi-commands';
import { resultOf } from './bidi-values';

/** Its world is the id of a realm. */
export class BidiFrame extends TrackedFrame<string> {
  readonly #send: Send;

  constructor(
    send: Send,
    readonly id: string,
    readonly parent: BidiFrame | undefined,
  ) {
    super();
    this.#send = send;
  }

  evaluate(expression: string): Promise<unknown> {
    return this.inWorld((realm) =>
      valueOf(this.#send('script.evaluate', { expression, target: { realm }, awaitPromise: true })),
    );
  }

  callOnElement(functionDeclaration: string): Promise<unknown> {
    const { parent } = this;
    if (!parent) return Promise.reject(new Error('The top frame has no element'));
    const call = async (realm: string) => {
      const locator = { type: 'context', value: { context: this.id } } as const;
      const { nodes } = await this.#send('browsingContext.locateNodes', { context: parent.id, locator });
      const element = { sharedId: nodes[0]?.sharedId ?? '' };
      const parameters = { functionDeclaration, this: element, arguments: [element] };
      return this.#send('script.callFunction', { ...parameters, target: { realm }, awaitPromise: true });
    };
    return parent.inWorld((realm) => valueOf(call(realm)));
  }

  callWithClosedRoots(expression: string, functionDeclaration: string): Promise<boolean> {
    const serializationOptions = { maxObjectDepth: 2, maxDomDepth: 0, includeShadowTree: 'all' } as const;
    let hasRoots = false;
    const call = async (realm: string) => {
      const options = { target: { realm }, awaitPromise: false };
      const found = await this.#send('script.evaluate', { expression, serializationOptions, ...options });
      const nodes = found.type === 'success' && found.result.type === 'array' ? (found.result.value ?? []) : [];
      const roots = nodes.flatMap((node) => {
        const root = node.type === 'node' ? node.value?.shadowRoot : undefined;
        return root?.value?.mode === 'closed' ? { sharedId: root.sharedId ?? '' } : [];
      });
      hasRoots = roots.length > 0;
      if (!hasRoots) return { type: 'success', realm, result: { type: 'undefined' } } as const;
      return this.#send('script.callFunction', { functionDeclaration, arguments: roots, ...options });
    };
    return this.inWorld((realm) => valueOf(call(realm)).then(() => hasRoots));
  }
}

function valueOf(call: Promise<Script.EvaluateResult>): Promise<unknown> {
  return call.then(resultOf, (error: Error) => {
    if (!(error instanceof ProtocolError)) throw error;
    // Firefox reports a rejection that has no stack as a failure of its own.
    const thrown = /exceptionDetails for exception: (.*)/s.exec(error.message)?.[1];
    throw thrown === undefined ? new DocumentGone(error.message) : new ScriptError(thrown);
  });
}
