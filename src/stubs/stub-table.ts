// Keeps the stubs, and finds the one that answers a request.
import { indent, StubbedError } from '../errors';
import type { ChainHandler, ChainRequest, ChainResponse, Next } from '../http/messages';
import { batchedOperations } from '../matching/graphql';
import { Subject } from '../matching/subject';
import type { Target } from '../matching/target';
import { TargetIndex } from '../matching/target-index';
import { answerInParts, batchOfOne } from './graphql-batch';

/** Why a stub does not answer a request that matches its target. */
export interface Refusal {
  why: string;
  /** The step that would answer it, if the stub knows one. */
  step?: string;
}

export interface StubRule {
  target: Target;
  /** In place of the target, in messages. */
  name?: string;
  /** Set if it serves a folder: the address at which it does. */
  site?: URL;
  /** It leaves the answer, and so the CORS headers too, to the real service. */
  passesThrough?: boolean;
  /** Given a request that matches the target: the handler, or why it cannot answer after all. */
  offer(subject: Subject): ChainHandler | Refusal;
}

export interface DeclaredStub extends StubRule {
  name: string;
  declaredAt: string;
  wasUsed: boolean;
}

/** The stubs of a scenario. The newest that matches answers, and its `next` leads to the older ones. */
export class StubTable {
  readonly #index = new TargetIndex<DeclaredStub>();
  #firstSite: URL | undefined;

  /** Oldest first. */
  get all(): readonly DeclaredStub[] {
    return this.#index.all;
  }

  /** The address of the first site that the scenario served, to which `I visit` is relative without a `baseUrl`. */
  get firstSite(): URL | undefined {
    return this.#firstSite;
  }

  /** Declares a stub. `declaredAt` is the `file:line` that messages give for it. */
  add(rule: StubRule, declaredAt: string): DeclaredStub {
    const name = rule.name ?? rule.target.description;
    const stub = { ...rule, name, declaredAt, wasUsed: false };
    this.#index.add(stub);
    if (!rule.site?.host.includes('*')) this.#firstSite ??= rule.site;
    return stub;
  }

  /** Removes some stubs, or all, and gives those that it removed. */
  remove(isUnwanted: (stub: DeclaredStub) => boolean = () => true): DeclaredStub[] {
    return this.#index.remove(isUnwanted);
  }

  /** Removes the stubs that the target covers, and gives them. Fails if there is none. */
  removeCoveredBy(target: Target): DeclaredStub[] {
    // A site's target reaches below its address, where the step names only the address.
    const address = target.pattern.sample?.href.replace(/\/?$/, '/');
    const isNamedSite = ({ site }: DeclaredStub) => site !== undefined && site.href === address;
    const removed = this.remove((stub) => target.covers(stub.target) || isNamedSite(stub));
    if (removed.length > 0) return removed;
    throw new StubbedError(`There is no stub for ${target.description} to remove.`, listOf('The stubs are:', this.all));
  }

  /** Forgets the scenario. */
  clear(): void {
    this.remove();
    this.#firstSite = undefined;
  }

  /** The stubs that a request with this method and URL could match, newest first. */
  at(method: string, url: URL): DeclaredStub[] {
    return this.#index.at(new Subject(method, url));
  }

  /** The link of the chain that answers from the stubs. */
  handle: ChainHandler = (request, next) => this.#answer(request, next, []);

  async #answer(request: ChainRequest, next: Next, asked: DeclaredStub[], mayBeBatch = true): Promise<ChainResponse> {
    const { url, headers, body, exchange } = request;
    // A server that has a resource answers HEAD for it too.
    for (const method of request.method === 'HEAD' ? ['HEAD', 'GET'] : [request.method]) {
      const subject = new Subject(method, url, headers, body);
      for (const stub of this.#index.at(subject)) {
        if (asked.includes(stub)) continue;
        if (stub.target.needsBody) await body.read();
        if (!stub.target.matches(subject)) continue;
        const handler = stub.offer(subject);
        if (typeof handler !== 'function') {
          exchange.hints.push(handler.why);
          exchange.stepToAdd ??= handler.step;
          continue;
        }
        const inParts =
          mayBeBatch && this.#answerBatch(stub, request, subject, (part) => this.#answer(part, next, asked, false));
        if (inParts) return inParts;
        stub.wasUsed = true;
        (exchange.takenBy ??= []).push(stub);
        const { name, declaredAt, passesThrough } = stub;
        exchange.answeredBy = { kind: passesThrough ? 'network' : 'stub', name, declaredAt };
        if (passesThrough) return handler({ ...request, sendOn: true }, next);
        await body.drain();
        return handler(request, (onward) => this.#answer(onward, next, [...asked, stub], mayBeBatch));
      }
    }
    return next(request);
  }

  /** Gives `undefined` unless the request is a GraphQL batch and the stub is for one of its operations. */
  #answerBatch(
    stub: DeclaredStub,
    request: ChainRequest,
    subject: Subject,
    answer: Next,
  ): Promise<ChainResponse> | undefined {
    const operations = stub.target.namesOperation ? batchedOperations(subject) : [];
    if (operations.length === 0) return undefined;
    const isStubbed = ({ target, passesThrough }: DeclaredStub) =>
      !passesThrough && target.namesOperation && target.matches(subject);
    // With nothing to mix in, the real server gets the batch as it was sent.
    if (stub.passesThrough && !this.#index.at(subject).some(isStubbed)) return undefined;
    const parts = operations.map((operation) => batchOfOne(request, operation));
    const own = parts.findIndex(({ method, url, headers, body }) =>
      stub.target.matches(new Subject(method, url, headers, body)),
    );
    return own < 0 ? undefined : answerInParts(parts, own, answer);
  }
}

/** Lists stubs or holds for a message, each with where it was declared. */
export function listOf(title: string, items: readonly { name: string; declaredAt: string }[]): string {
  if (items.length === 0) return 'There are none.';
  const lines = items.slice(-20).map(({ name, declaredAt }) => `${name} (${declaredAt})`);
  return `${title}\n${indent([...lines, ...(items.length > 20 ? [`and ${items.length - 20} older`] : [])].join('\n'))}`;
}
