// Mouse and keyboard actions in BiDi's terms.
import type { Input } from 'webdriver-bidi-protocol';
import type { Button, InputAction } from '../input-actions';
import { keyNamed } from '../keyboard';

const BUTTON_NUMBERS: Record<Button, number> = { left: 0, right: 2 };
const PAUSE = { type: 'pause' } as const;

/** BiDi has a list for each device and runs them side by side, so one device pauses while the other acts. */
export function sourceActions(actions: InputAction[]): Input.SourceActions[] {
  const sources: Input.SourceActions[] = [
    { type: 'pointer', id: 'mouse', actions: actions.map(pointerAction) },
    { type: 'wheel', id: 'wheel', actions: actions.map(wheelAction) },
    { type: 'key', id: 'keyboard', actions: actions.map(keyAction) },
  ];
  return sources.filter((source) => source.actions.some((action) => action !== PAUSE));
}

/** The browser counts clicks itself, by their time and place. */
function pointerAction(action: InputAction): Input.PointerSourceAction {
  if (action.type === 'move') return { type: 'pointerMove', x: action.to.x, y: action.to.y };
  if (!('button' in action)) return PAUSE;
  const button = BUTTON_NUMBERS[action.button];
  return action.type === 'buttonDown' ? { type: 'pointerDown', button } : { type: 'pointerUp', button };
}

function wheelAction(action: InputAction): Input.WheelSourceAction {
  if (action.type !== 'wheel') return PAUSE;
  const { at, by } = action;
  return { type: 'scroll', x: Math.round(at.x), y: Math.round(at.y), deltaX: by.x, deltaY: by.y };
}

function keyAction(action: InputAction): Input.KeySourceAction {
  return 'key' in action ? { type: action.type, value: keyNamed(action.key).webDriver } : PAUSE;
}
