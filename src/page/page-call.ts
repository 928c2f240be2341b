// Typed calls from a step to the code that runs in the page, which src/injected/commands.ts lists.
import { DocumentGone, type Frame, type Realm } from '../browser/tab';
import type * as injected from '../injected/commands';
import { COMMANDS } from './preload';

type Commands = typeof injected;
type Result<Name extends keyof Commands> = Awaited<ReturnType<Commands[Name]>>;
type Arguments<List extends unknown[]> = { [At in keyof List]: List[At] | PageCall<List[At]> };
type AfterElement<Command> = Command extends (element: HTMLElement, ...rest: infer Rest) => unknown ? Rest : never;

/** An expression for the page to evaluate, which gives a `T` there. */
export class PageCall<T = unknown> {
  declare readonly result: T;

  constructor(readonly source: string) {}
}

/** A call of a command. Each argument is JSON data, or another call. */
export function pageCall<Name extends keyof Commands>(
  name: Name,
  ...args: Arguments<Parameters<Commands[Name]>>
): PageCall<Result<Name>> {
  return new PageCall(sourceOfCall(name, args));
}

/** Makes the call in a frame or a worker. It gives `undefined` in a document that the preload has not run in. */
export function run<T>(realm: Realm, call: PageCall<T>): Promise<T> {
  return realm.evaluate(call.source) as Promise<T>;
}

/** Calls a command in the frame's parent, with the frame's element as the first argument. */
export function runOnElement<Name extends keyof Commands>(
  frame: Frame,
  name: Name,
  ...args: AfterElement<Commands[Name]>
): Promise<Result<Name>> {
  const call = sourceOfCall(name, [new PageCall('element'), ...args]);
  return frame.callOnElement(`function (element) { return ${call}; }`) as Promise<Result<Name>>;
}

/** Catches the failure of a call whose document went away under it. */
export function unlessGone(error: unknown): undefined {
  if (error instanceof DocumentGone) return undefined;
  throw error;
}

function sourceOfCall(name: string, args: unknown[]): string {
  const written = args.map(
    (given) => (given instanceof PageCall ? given.source : JSON.stringify(given)) ?? 'undefined',
  );
  return `${COMMANDS}?.${name}(${written.join(', ')})`;
}
