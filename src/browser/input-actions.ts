// What a person does with mouse and keyboard, as a list of actions, and builders for the common lists.
import type { Point } from './tab';

export type Button = 'left' | 'right';

export type InputAction =
  /** Moves the pointer to CSS pixels of the top frame's viewport. With a button down, this drags. */
  | { type: 'move'; to: Point }
  /** Acts where the pointer is. `clickCount` is 2 for the second click of a double click, and 1 by default. */
  | { type: 'buttonDown' | 'buttonUp'; button: Button; clickCount?: number }
  /** Turns the wheel by that many pixels. */
  | { type: 'wheel'; at: Point; by: Point }
  /** `key` is a `KeyboardEvent.key`, such as `Control` or `a`. */
  | { type: 'keyDown' | 'keyUp'; key: string };

/** Moves to the point and clicks there, `count` times in quick succession. */
export function clickAt(point: Point, { button = 'left', count = 1 }: { button?: Button; count?: number } = {}) {
  const actions: InputAction[] = [{ type: 'move', to: point }];
  for (let clickCount = 1; clickCount <= count; clickCount++) {
    actions.push({ type: 'buttonDown', button, clickCount }, { type: 'buttonUp', button, clickCount });
  }
  return actions;
}

/** Enters the text, key by key, into whatever has the focus. A line break is Enter. */
export function typeText(text: string): InputAction[] {
  return [...text.replace(/\r\n?/g, '\n')].flatMap((character) =>
    pressKeys([character === '\n' ? 'Enter' : character]),
  );
}

/** Presses the keys in order and lets them go in reverse. */
export function pressKeys(keys: string[]): InputAction[] {
  return [
    ...keys.map((key) => ({ type: 'keyDown', key }) as const),
    ...keys.toReversed().map((key) => ({ type: 'keyUp', key }) as const),
  ];
}
