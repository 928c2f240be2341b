// Keeps a click from the page if it would miss the chosen control, so that the step can try again.
// The page may move or re-render between aiming and clicking.
import { listen, runsScripts } from '../natives';
import { send } from '../outbox';
import { partsOf } from './aim';
import { chosen } from './chosen-control';

const EVENTS = 'pointerdown mousedown pointerup mouseup click dblclick auxclick contextmenu';

let release: (() => boolean) | undefined;

/** Guards the next click. */
export function guardClick(): void {
  const guarded = chosen;
  if (!guarded || !runsScripts) return;
  let outcome: 'waiting' | 'missed' | 'pressed' | 'clicked' = 'waiting';
  let pressed: Node | undefined;
  let outlivedPress = false;

  // A control that goes away of its own press has acted. One that is replaced a moment later gets no click.
  const wasReplacedAfterPress = () =>
    outlivedPress && !pressed?.isConnected && (guarded.current() ?? guarded.element) !== guarded.element;

  const guard = (event: Event) => {
    if (!event.isTrusted) return;
    if (outcome === 'waiting') {
      const path = event.composedPath();
      const control = guarded.current();
      const hits = control && !control.matches(':disabled') && partsOf(control).some((part) => path.includes(part));
      outcome = hits ? 'pressed' : 'missed';
      pressed = path[0] as Node;
    }
    if (outcome === 'pressed' && event.type === 'pointerup' && wasReplacedAfterPress()) outcome = 'missed';
    if (outcome === 'missed') {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (event.type === 'click') {
      outcome = 'clicked';
      releaseGuard();
      send({ type: 'clicked' });
    }
  };

  const listeners = [
    listen(window, EVENTS, guard),
    listen(window, 'mousedown', () => (outlivedPress = !!pressed?.isConnected), false),
    // The browser's own menu would take all later input. The page has had its turn by now.
    listen(window, 'contextmenu', (event) => event.preventDefault(), false),
  ];
  release = () => {
    for (const stop of listeners) stop();
    return outcome === 'pressed' || outcome === 'clicked';
  };
}

/** Stops guarding, and tells whether the click reached its control. In a new document, it did. */
export function releaseGuard(): boolean {
  return release?.() ?? true;
}
