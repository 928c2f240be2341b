// Follows the reading of streams. Whether a read is sure to end depends on where its data comes from.
import { FOR_EVER, UNSURE_END } from '../../thresholds';
import { onConstruct, wrap, wrapGetter } from '../intercept';
import { type Method, prototypeOf } from '../natives';
import type { Task } from './task';
import { begin, whenOver } from './task-tracker';

interface Source {
  task: Task;
  /** One task stands for all the reads and pipes that wait for it. */
  reads: number;
  end?: () => void;
}

/** By stream, reader, iterator or response. */
const sources = new WeakMap<object, Source>();
const iteratorKinds = new WeakSet<object>();

/** Whether its data is all there already, as a blob's is. */
export function isLocalData(holder: object | undefined): boolean {
  return !!holder && sources.get(holder)?.task.busyFor === FOR_EVER;
}

export function watchStreams(): void {
  const stream = prototypeOf('ReadableStream');
  const from = (holder: unknown, source: Source | undefined) => {
    if (source && typeof holder === 'object' && holder) sources.set(holder, source);
    return holder;
  };
  const local = (what = 'reading a blob'): Source => ({ task: { kind: 'other', what, busyFor: FOR_EVER }, reads: 0 });

  wrap(prototypeOf('Blob'), 'stream', (call, args) => from(call(...args), local()));
  onConstruct('Response', (response, [body]) =>
    from(response, body instanceof ReadableStream ? sources.get(body) : local()),
  );
  wrapGetter<Response>(prototypeOf('Response'), 'body', (body, response) => {
    if (sources.has(body as object)) return body;
    const { url } = response;
    // The request itself is watched by the proxy, and this is for the data's way from there.
    const task: Task = { kind: 'request', what: `reading the body of ${url.slice(0, 2000)}`, url, busyFor: UNSURE_END };
    return from(body, url ? { task, reads: 0 } : sources.get(response));
  });
  for (const method of ['getReader', 'pipeThrough', 'tee']) {
    wrap<object>(stream, method, (call, args, self) => {
      const result = call(...args);
      for (const made of [result].flat()) from(made, sources.get(self));
      return result;
    });
  }

  const reading = (call: Method, args: unknown[], self: object) => whileReading(sources.get(self), call(...args));
  wrap(stream, 'pipeTo', reading);
  for (const reader of ['Default', 'BYOB']) wrap(prototypeOf(`ReadableStream${reader}Reader`), 'read', reading);
  const watchIterators = (owner: object | undefined, sourceOf: (self: object) => Source | undefined) => {
    for (const method of ['entries', 'keys', 'values', Symbol.asyncIterator]) {
      wrap<object>(owner, method, (call, args, self) => {
        const iterator = from(call(...args), sourceOf(self)) as object;
        // Its methods are shared by all iterators of its kind.
        if (!iteratorKinds.has(Object.getPrototypeOf(iterator) as object)) wrap(iterator, 'next', reading);
        iteratorKinds.add(Object.getPrototypeOf(iterator) as object);
        return iterator;
      });
    }
  };
  watchIterators(stream, (self) => sources.get(self));
  watchIterators(prototypeOf('FileSystemDirectoryHandle'), () => local('listing a folder'));
}

/** A stream from elsewhere, such as one that a script feeds, may stay open for ever. */
function whileReading(known: Source | undefined, promise: unknown): unknown {
  const source = known ?? { task: { kind: 'other', what: 'reading a stream', busyFor: 0 }, reads: 0 };
  if (source.reads++ === 0) source.end = begin(source.task);
  return whenOver(promise, () => --source.reads === 0 && source.end?.());
}
