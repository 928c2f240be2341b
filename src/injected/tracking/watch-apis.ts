// Follows the work that the browser or another thread does for the page: storage, crypto, files, media.
import { DATABASE_OPENING, FOR_EVER, QUICK_REPLY, UNSURE_END } from '../../page/waiting/thresholds';
import { onConstruct, wrap } from '../intercept';
import { type Method } from '../natives';
import { type Task } from './task';
import { begin, beginUntil, beginWhile, notify, observed } from './task-tracker';

/** What may never end keeps the page unsettled for a while only. */
export function watchApis(): void {
  const task = (what: string, busyFor = UNSURE_END): Task => ({ kind: 'other', what, busyFor });
  const wrapAll = (
    table: Record<string, string>,
    around: (what: string, call: Method, args: unknown[], self: EventTarget) => unknown,
  ) => {
    for (const [name, methods] of Object.entries(table)) {
      const global = Reflect.get(window, name) as { prototype?: object } | undefined;
      for (const method of methods.split(' ')) {
        wrap<EventTarget>(global?.prototype ?? global, method, (call, args, self) =>
          around(`${name}.${method}()`, call, args, self),
        );
      }
    }
  };

  wrapAll(
    {
      BaseAudioContext: 'decodeAudioData',
      Blob: 'arrayBuffer bytes text',
      Cache: 'delete keys match matchAll',
      CacheStorage: 'delete has keys match open',
      CookieStore: 'delete get getAll set',
      FileSystemDirectoryHandle: 'getDirectoryHandle getFileHandle removeEntry',
      FileSystemFileHandle: 'createWritable getFile',
      FileSystemWritableFileStream: 'write',
      IDBFactory: 'databases',
      Permissions: 'query',
      StorageManager: 'estimate getDirectory persisted',
      SubtleCrypto:
        'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey verify wrapKey',
      WebAssembly: 'compile instantiate',
      window: 'createImageBitmap',
    },
    (what, call, args) => beginWhile(task(what, FOR_EVER), call(...args)),
  );
  wrapAll(
    {
      Cache: 'add addAll put',
      Clipboard: 'read readText write writeText',
      FontFaceSet: 'load',
      HTMLImageElement: 'decode',
      LockManager: 'request query',
      MediaDevices: 'enumerateDevices getUserMedia',
      ServiceWorkerContainer: 'getRegistration getRegistrations register',
      StorageManager: 'persist',
      WebAssembly: 'compileStreaming instantiateStreaming',
      WritableStream: 'close',
    },
    (what, call, args) => beginWhile(task(what), call(...args)),
  );
  // A read of a stream that stays open waits for ever; the request behind it is watched by itself.
  wrapAll({ ReadableStreamDefaultReader: 'read' }, (what, call, args) =>
    beginWhile(task(what, QUICK_REPLY), call(...args)),
  );

  const untilEvent = (table: Record<string, string>, types: string, busyFor = FOR_EVER) =>
    wrapAll(table, (what, call, args, self) => {
      const result = call(...args);
      beginUntil(task(what, busyFor), (result as EventTarget | undefined) ?? self, types);
      return result;
    });
  untilEvent({ IDBFactory: 'open deleteDatabase' }, 'success error', DATABASE_OPENING);
  untilEvent({ IDBDatabase: 'transaction' }, 'complete abort');
  untilEvent({ FileReader: 'readAsArrayBuffer readAsBinaryString readAsDataURL readAsText' }, 'loadend');
  untilEvent({ AudioScheduledSourceNode: 'start', AudioBufferSourceNode: 'start' }, 'ended', 0);

  wrapAll({ HTMLCanvasElement: 'toBlob', Geolocation: 'getCurrentPosition' }, (what, call, args) => {
    if (typeof args[0] !== 'function') return call(...args);
    const end = begin(task(what));
    const ending =
      (handler: Method) =>
      (...given: unknown[]) => (end(), handler(...given));
    return call(...args.map((given) => (typeof given === 'function' ? ending(given as Method) : given)));
  });

  wrapAll({ Document: 'startViewTransition' }, (what, call, args) => {
    const transition = call(...args) as ViewTransition;
    (beginWhile(task(what), transition.finished) as Promise<void>).catch(() => {});
    return transition;
  });

  wrapAll({ Geolocation: 'watchPosition', SpeechSynthesis: 'speak' }, (what, call, args) => {
    begin(task(what, 0));
    return call(...args);
  });
  onConstruct('RTCPeerConnection', () => begin(task('a WebRTC connection', 0)));

  wrapAll({ IntersectionObserver: 'observe', ResizeObserver: 'observe' }, (_, call, args) => {
    observed.waitsOnDrawing = observed.needsDrawing = true;
    notify();
    return call(...args);
  });
}
