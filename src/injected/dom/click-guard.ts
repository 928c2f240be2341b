// Follows a click to the chosen control, and keeps from the page what would miss it, so that the step can try again.
// The page may move, re-render or take away the control between the aim, the press and the release.
import type { Point } from '../../browser/tab';
import { INPUT } from '../../locator/selectors';
import { listen, runsScripts } from '../natives';
import { send } from '../outbox';
import { onDomChange } from '../tracking/dom-changes';
import { isOn, partsOf } from './aim';
import { holdsPoint } from './areas';
import { type Chosen, chosen } from './chosen-control';
import { boundsOf } from './hit-points';
import { targetAt } from './image-maps';
import { hearsPress } from './listeners';
import { closedRootOf } from './shadow-roots';
import { surfaceOf } from './stand-ins';
import { isElement, isWithin, lineage } from './tree';

const EVENTS = 'pointerdown mousedown pointerup mouseup click dblclick auxclick contextmenu';

let release: (() => boolean) | undefined;
/** A control that has had its press and moved away. The next click gives it only the rest, so that it gets each once. */
let halfClicked: HTMLElement | undefined;

/** Guards the next click, or the next `count` of them. */
export function guardClick(count = 1): void {
  if (!chosen || !runsScripts) return;
  const click = new GuardedClick(chosen, count, halfClicked === chosen.element);
  halfClicked = undefined;
  release = () => click.end();
}

/** Stops guarding, and tells whether the click reached its control. In a new document, it did. */
export function releaseGuard(): boolean {
  return release?.() ?? true;
}

class GuardedClick {
  readonly #chosen: Chosen;
  readonly #stops: (() => void)[];
  #stage: 'aimed' | 'pressed' | 'released' | 'missed' = 'aimed';
  #clicksLeft: number;
  #skipsPress: boolean;
  #point: Point = { x: 0, y: 0 };
  #press: Event | undefined;
  #pressed: HTMLElement | undefined;
  #outlivedPress = false;
  #hasChangedPage = false;
  /** Set if the press left the control as it was and took the focus from a field: whether the page had answered it. */
  #beforeBlur: { wasAnswered: boolean } | undefined;

  constructor(control: Chosen, count: number, skipsPress: boolean) {
    this.#chosen = control;
    this.#clicksLeft = count;
    this.#skipsPress = skipsPress;
    this.#stops = [
      listen(window, EVENTS, (event) => event.isTrusted && this.#guard(event as MouseEvent)),
      listen(window, 'mousedown', () => (this.#outlivedPress = !!this.#pressed?.isConnected), false),
      listen(window, 'change blur', () => this.#noteBlur()),
      // The browser's own menu would take all later input. The page has had its turn by now.
      listen(window, 'contextmenu', (event) => event.preventDefault(), false),
      onDomChange((records) => {
        this.#hasChangedPage ||= !!this.#pressed && records.some(({ target }) => !isWithin(target, control.element));
      }),
    ];
  }

  /** Stops listening, and tells whether the click has landed. */
  end(): boolean {
    if (this.#stops.length > 0 && this.#stage === 'pressed') this.#judgeRelease();
    for (const stop of this.#stops.splice(0)) stop();
    return this.#stage === 'released';
  }

  #guard(event: MouseEvent): void {
    const { type } = event;
    if (this.#stage === 'aimed') this.#judgePress(event);
    else if (this.#stage === 'pressed' && (type === 'pointerup' || type === 'contextmenu')) this.#judgeRelease();
    else if (this.#stage === 'released' && type === 'pointerdown' && this.#hasMoved()) this.#stage = 'missed';
    if (type === 'mousedown') this.#press = event;

    const isSecondPress = this.#skipsPress && this.#stage === 'pressed' && type.endsWith('down');
    if (this.#stage === 'missed' || isSecondPress) {
      event.stopImmediatePropagation();
      // After a cancelled `pointerdown`, the browser would send no `mouseup`.
      if (!isSecondPress || type === 'mousedown') event.preventDefault();
    } else if (type === 'click' && --this.#clicksLeft === 0) {
      this.end();
      send({ type: 'clicked' });
    }
  }

  #judgePress(event: MouseEvent): void {
    this.#point = { x: event.clientX, y: event.clientY };
    const [target] = event.composedPath() as Node[];
    // The path that the window sees ends at the host of a closed shadow root.
    this.#pressed = isElement(target) && !closedRootOf(target) ? target : targetAt(this.#point);
    this.#stage = this.#isUsableAt(this.#pressed) ? 'pressed' : 'missed';
  }

  /** A control that goes, or is covered, because of its own press has acted. Any other must get the release too. */
  #judgeRelease(): void {
    const control = this.#chosen.current();
    const isReplaced =
      this.#outlivedPress && !this.#pressed?.isConnected && !!control && control !== this.#chosen.element;
    let isMissed = isReplaced;
    if (!isReplaced && !this.#isUsableAt(targetAt(this.#point))) {
      const hasMoved = this.#hasMoved();
      const wasLostToBlur = !!this.#beforeBlur && (!this.#beforeBlur.wasAnswered || !!control?.matches(':disabled'));
      if (hasMoved && this.#clicksLeft === 1) halfClicked = control;
      isMissed = hasMoved || wasLostToBlur;
    }
    this.#stage = isMissed ? 'missed' : 'released';
  }

  /** The browser moves the focus once the press has been handled. A handler that moves it does so before. */
  #noteBlur(): void {
    if (this.#stage !== 'pressed' || this.#press?.eventPhase !== 0 || this.#beforeBlur) return;
    if (!this.#pressed || !this.#isUsableAt(targetAt(this.#point))) return;
    const line = lineage(this.#pressed).filter((at) => !at.matches('body,html'));
    // A field may open a picker over itself as it gets the focus.
    this.#beforeBlur = { wasAnswered: this.#hasChangedPage || line.some((at) => at.matches(INPUT) || hearsPress(at)) };
  }

  #isUsableAt(hit: HTMLElement | undefined): boolean {
    const control = this.#chosen.current();
    return !!control && !!hit && !control.matches(':disabled') && isOn(control, hit);
  }

  #hasMoved(): boolean {
    const control = this.#chosen.current();
    if (!control || !surfaceOf(control) || this.#isUsableAt(targetAt(this.#point))) return false;
    return !partsOf(control).some((part) => holdsPoint(boundsOf(part).bounds, this.#point));
  }
}
