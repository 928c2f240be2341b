/** An expression for the page to evaluate, which gives a `T` there. */
export class Script<T = unknown> {
  declare private readonly result: T;

  constructor(readonly source: string) {}
}

export type Arguments<A extends unknown[]> = { [K in keyof A]: A[K] | Script<A[K]> };

/**
 * A call of `fn` in the page. The function travels as its source, so it can use nothing from around it: what it needs
 * comes as an argument, which is JSON data or another script.
 */
export function script<A extends unknown[], R>(fn: (...args: A) => R, ...args: Arguments<A>): Script<Awaited<R>> {
  return new Script(`(${fn.toString()})(${args.map(sourceOf).join(', ')})`);
}

/** A function as an argument of another, for it to call when it likes. */
export function callback<A extends unknown[], R>(fn: (...args: A) => R): Script<(...args: A) => R> {
  return new Script(`(${fn.toString()})`);
}

/** Puts off the evaluation until the page calls for it. */
export function deferred<T>(later: Script<T>): Script<() => T> {
  return new Script(`() => ${later.source}`);
}

function sourceOf(argument: unknown): string {
  return argument instanceof Script ? argument.source : (JSON.stringify(argument) ?? 'undefined');
}
