// Follows the work that the browser does for the page and reports by an event or a callback: databases, files, media.
import { FOR_EVER, UNSURE_END } from '../../thresholds';
import { onConstruct, wrap, wrapSetter } from '../intercept';
import { listen, type Method, prototypeOf } from '../natives';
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
      for (const method of methods.split(' ')) {
        wrap<EventTarget>(prototypeOf(name), method, (call, args, self) =>
          around(`${name}.${method}()`, call, args, self),
        );
      }
    }
  };

  // Another window can block the upgrade of a database for good, and every later opening waits behind that.
  const openings = new Set<Task>();
  let isBlocked = false;
  wrapAll({ IDBFactory: 'open deleteDatabase' }, (what, call, args) => {
    const [request, opening] = [call(...args) as IDBOpenDBRequest, task(what, isBlocked ? UNSURE_END : FOR_EVER)];
    openings.add(opening);
    beginUntil(opening, request, 'success error');
    listen(request, 'success error', () => openings.delete(opening));
    listen(request, 'blocked', () => {
      isBlocked = true;
      for (const waiting of openings) waiting.busyFor = UNSURE_END;
    });
    return request;
  });

  const untilEvent = (table: Record<string, string>, types: string) =>
    wrapAll(table, (what, call, args, self) => {
      const result = call(...args);
      beginUntil(task(what, FOR_EVER), (result as EventTarget | undefined) ?? self, types);
      return result;
    });
  untilEvent({ IDBDatabase: 'transaction' }, 'complete abort');
  untilEvent({ FileReader: 'readAsArrayBuffer readAsBinaryString readAsDataURL readAsText' }, 'loadend');
  wrapAll({ AudioScheduledSourceNode: 'start', AudioBufferSourceNode: 'start' }, (what, call, args, node) => {
    call(...args);
    // What is only rendered does not play, and ends with that rendering.
    if (!('startRendering' in (node as AudioNode).context)) beginUntil(task(what, 0), node, 'ended');
  });

  wrapAll({ HTMLCanvasElement: 'toBlob', Geolocation: 'getCurrentPosition' }, (what, call, args) => {
    if (typeof args[0] !== 'function') return call(...args);
    const end = begin(task(what));
    const ending =
      (handler: Method) =>
      (...given: unknown[]) => (end(), handler(...given));
    return call(...args.map((given) => (typeof given === 'function' ? ending(given as Method) : given)));
  });

  // No request tells of what is loaded from the page's own data. A lazy image may never be.
  for (const name of ['HTMLImageElement', 'HTMLMediaElement']) {
    wrapSetter<HTMLElement>(prototypeOf(name), 'src', (address, element) => {
      observed.loads++;
      if (typeof address === 'string' && /^(blob|data):/.test(address)) {
        const loading = { ...task(`the loading of an <${element.localName}>`), lifetime: UNSURE_END };
        beginUntil(loading, element, 'load loadeddata error');
      }
      return address;
    });
  }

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
