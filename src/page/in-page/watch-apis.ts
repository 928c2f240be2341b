import type { Ledger, Method, Task } from './types';

/** Work that the browser or another thread does for the page. None of it is sure to end, so it is busy for a while only. */
export function watchApis(ledger: Ledger): void {
  const task = (what: string, busyFor = 1000): Task => ({ kind: 'other', what, busyFor });
  const wrapAll = (
    table: Record<string, string>,
    around: (what: string, call: Method, args: unknown[], self: EventTarget) => unknown,
  ) => {
    for (const [name, methods] of Object.entries(table)) {
      const global = Reflect.get(window, name) as { prototype?: object } | undefined;
      for (const method of methods.split(' ')) {
        ledger.wrap<EventTarget>(global?.prototype ?? global, method, (call, args, self) =>
          around(`${name}.${method}()`, call, args, self),
        );
      }
    }
  };

  wrapAll(
    {
      BaseAudioContext: 'decodeAudioData',
      Blob: 'arrayBuffer bytes text',
      Cache: 'add addAll delete keys match matchAll put',
      CacheStorage: 'delete has keys match open',
      Clipboard: 'read readText write writeText',
      CookieStore: 'delete get getAll set',
      FontFaceSet: 'load',
      HTMLImageElement: 'decode',
      IDBFactory: 'databases',
      LockManager: 'request query',
      MediaDevices: 'enumerateDevices getUserMedia',
      Permissions: 'query',
      ServiceWorkerContainer: 'getRegistration getRegistrations register',
      StorageManager: 'estimate getDirectory persist persisted',
      SubtleCrypto:
        'decrypt deriveBits deriveKey digest encrypt exportKey generateKey importKey sign unwrapKey verify wrapKey',
      WebAssembly: 'compile compileStreaming instantiate instantiateStreaming',
      window: 'createImageBitmap',
    },
    (what, call, args) => ledger.beginWhile(task(what), call(...args)),
  );
  // A read of a stream that stays open waits for ever; the request behind it is watched by itself.
  wrapAll({ ReadableStreamDefaultReader: 'read' }, (what, call, args) =>
    ledger.beginWhile(task(what, 50), call(...args)),
  );

  const untilEvent = (table: Record<string, string>, types: string) =>
    wrapAll(table, (what, call, args, self) => {
      const result = call(...args);
      ledger.beginUntil(task(what), (result as EventTarget | undefined) ?? self, types);
      return result;
    });
  untilEvent({ IDBFactory: 'open deleteDatabase' }, 'success error');
  untilEvent({ IDBDatabase: 'transaction' }, 'complete abort');
  untilEvent({ FileReader: 'readAsArrayBuffer readAsBinaryString readAsDataURL readAsText' }, 'loadend');
  untilEvent({ Worker: 'postMessage' }, 'message error');

  wrapAll(
    { HTMLCanvasElement: 'toBlob', Geolocation: 'getCurrentPosition', Document: 'startViewTransition' },
    (what, call, args) => {
      if (typeof args[0] !== 'function') return call(...args);
      const end = ledger.begin(task(what));
      const ending =
        (handler: Method) =>
        (...given: unknown[]) => (end(), handler(...given));
      return call(...args.map((given) => (typeof given === 'function' ? ending(given as Method) : given)));
    },
  );

  wrapAll({ Geolocation: 'watchPosition', SpeechSynthesis: 'speak' }, (what, call, args) => {
    ledger.begin(task(what, 0));
    return call(...args);
  });
  ledger.onConstruct('RTCPeerConnection', () => ledger.begin(task('a WebRTC connection', 0)));
  ledger.onConstruct<Worker>('Worker', (worker) => ledger.beginUntil(task('a new worker'), worker, 'message error'));

  wrapAll({ IntersectionObserver: 'observe', ResizeObserver: 'observe' }, (_, call, args) => {
    ledger.waitsOnDrawing = true;
    ledger.stir();
    return call(...args);
  });

  // React and others schedule their rendering through a channel. A port that was handed to a worker or frame delivers
  // out of sight, so there a reply ends the wait.
  const inTransit = new WeakMap<MessagePort, (() => void)[]>();
  const follow = (...ports: MessagePort[]) => {
    const ends: (() => void)[] = [];
    for (const port of ports) {
      inTransit.set(port, ends);
      ledger.listen(port, 'message', () => ends.shift()?.());
    }
    return ends;
  };
  ledger.onConstruct<MessageChannel>('MessageChannel', ({ port1, port2 }) => follow(port1, port2));
  ledger.wrap<MessagePort>(MessagePort.prototype, 'postMessage', (call, args, port) => {
    call(...args);
    (inTransit.get(port) ?? follow(port)).push(ledger.begin(task('a message on a channel')));
  });
}
