import { listen, runsScripts } from '../natives';
import { send } from '../outbox';
import { chosen, setChosen } from './chosen-control';
import type { Point } from '../../browser/tab';
import { type ControlKind, type Fit, searchControls } from './controls';
import * as dom from './dom';

/** Where to click, or what is in the way, to follow the control's name in a sentence. */
export type Aim = { point: Point; obstacle?: undefined } | { obstacle: string };

export interface Candidate {
  fit: Fit;
  visible: boolean;
  name: string;
  tag: string;
}

export interface Survey {
  candidates: Candidate[];
  /** Given only where nothing matches well. */
  names: string[];
}

export interface Readiness {
  aim: Aim;
  /** Its tag and, for an input, its type: `select`, `input:date`. A list that is built by hand and open is a `listbox`. */
  type: string;
  checked: boolean;
  /** Those of a native list. */
  options: { label: string; value: string; disabled: boolean }[];
}

/** Nothing for a selector that is not one. */
export function survey(kind: ControlKind, wanted: string, selector?: string): Survey | null {
  if (selector !== undefined && !dom.isSelector(selector)) return null;
  const { matches, names } = searchControls(kind, wanted);
  return {
    candidates: matches.map(({ element, surface, fit, name }) => ({
      fit,
      name,
      visible: !!surface,
      tag: dom.describe(element),
    })),
    names: matches.some(({ surface }) => surface) ? [] : names().filter(Boolean).slice(0, 500),
  };
}

/** Picks the one visible control of that fit, scrolls to it if need be, and tells whether it can be used. */
export function choose(kind: ControlKind, wanted: string, fit: Fit, use: 'click' | 'write' | 'pick'): Readiness | null {
  const find = () => searchControls(kind, wanted).matches.filter((match) => match.fit === fit && match.surface);
  const [match, rival] = find();
  if (!match?.surface || rival) return null;
  const { element, surface } = match;
  const partsOf = (control: HTMLElement) => [control, ...((control as HTMLInputElement).labels ?? [])];

  const tryPoints = (): Aim => {
    let obstacle = 'is outside the window';
    for (const part of [surface, ...partsOf(element).filter((other) => other !== surface)]) {
      for (const box of [
        ...part.getClientRects(),
        ...[...part.querySelectorAll(':scope > *')].map((child) => child.getBoundingClientRect()),
      ]) {
        const [left, right] = [Math.max(box.left, 0), Math.min(box.right, innerWidth)];
        const [top, bottom] = [Math.max(box.top, 0), Math.min(box.bottom, innerHeight)];
        if (right - left < 1 || bottom - top < 1) continue;
        for (const across of [0.5, 0.1, 0.9]) {
          const point = { x: left + (right - left) * across, y: (top + bottom) / 2 };
          const line = dom.lineage(dom.elementAt(point) ?? document.documentElement);
          const depth = line.findIndex((at) => partsOf(element).includes(at));
          // The link in "I accept the terms" would take a click that is meant for the checkbox.
          const isLinkInLabel =
            line[depth] !== element && line.slice(0, depth).some((at) => at.matches('a[href],button'));
          if (depth >= 0 && !isLinkInLabel) return { point };
          if (across === 0.5 && line[0]) obstacle = `is covered by ${dom.describe(line[0])}`;
        }
      }
      // Only for these is the label as good as the control.
      if (!element.matches('[type=checkbox],[type=radio]')) break;
    }
    return { obstacle };
  };

  const aim = (): Aim => {
    const line = dom.lineage(element);
    if (line.some((at) => at.matches('button:disabled,[aria-disabled=true]')) || element.matches(':disabled')) {
      return { obstacle: 'is disabled' };
    }
    if (use === 'write' && element.matches('[readonly],[aria-readonly=true]')) return { obstacle: 'is read-only' };
    let found = tryPoints();
    for (const block of ['center', 'end', 'start'] as const) {
      if (found.obstacle === undefined) break;
      surface.scrollIntoView({ block, inline: 'center', behavior: 'instant' });
      found = tryPoints();
    }
    return found;
  };

  setChosen({
    element,
    current: () => (element.isConnected ? element : find()[0]?.element),
    partsOf,
  });
  const { localName, type, checked } = element as HTMLInputElement;
  const options = localName === 'select' ? [...(element as HTMLSelectElement).options] : [];
  return {
    aim: aim(),
    type:
      localName === 'input'
        ? `input:${type}`
        : element.role === 'listbox' && localName !== 'select'
          ? 'listbox'
          : localName,
    checked: localName === 'input' ? checked : element.getAttribute('aria-checked') === 'true',
    options: options.map((option) => ({
      label: option.label,
      value: option.value,
      disabled: option.matches(':disabled'),
    })),
  };
}

/**
 * The page may move or re-render between aiming and clicking. A click that would land elsewhere is kept from the page,
 * so that it can be tried again.
 */
export function guardClick(): void {
  const guarded = chosen;
  if (!guarded || !runsScripts) return;
  const TYPES = ['pointerdown', 'mousedown', 'pointerup', 'mouseup', 'click'];
  let outcome: 'waiting' | 'missed' | 'pressed' | 'clicked' = 'waiting';
  let pressed: Node | undefined;
  let outlivedPress = false;

  const guard = (event: Event) => {
    if (!event.isTrusted) return;
    const path = event.composedPath();
    if (outcome === 'waiting') {
      const control = guarded.current();
      const hits =
        control && !control.matches(':disabled') && guarded.partsOf(control).some((part) => path.includes(part));
      outcome = hits ? 'pressed' : 'missed';
      pressed = path[0] as Node;
    }
    // A control that goes away of its own press has acted. One that is replaced a moment later gets no click.
    if (
      outcome === 'pressed' &&
      event.type === 'pointerup' &&
      outlivedPress &&
      !pressed?.isConnected &&
      guarded.current() &&
      guarded.current() !== guarded.element
    ) {
      outcome = 'missed';
    }
    if (outcome === 'missed') {
      event.preventDefault();
      event.stopImmediatePropagation();
    } else if (event.type === 'click') {
      outcome = 'clicked';
      guarded.release?.();
      send({ type: 'clicked' });
    }
  };
  const afterPress = () => (outlivedPress = !!pressed?.isConnected);

  const unlisten = [listen(window, TYPES.join(' '), guard), listen(window, 'mousedown', afterPress, false)];
  guarded.release = () => {
    for (const stop of unlisten) stop();
    return outcome === 'pressed' || outcome === 'clicked';
  };
}

/** Whether the click reached its control. In a new document, it did. */
export function releaseGuard(): boolean {
  return chosen?.release?.() ?? true;
}
