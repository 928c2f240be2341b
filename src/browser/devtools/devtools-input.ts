// Mouse and keyboard over DevTools, which leaves it to the client to remember what is held down.
import type { Button, InputAction } from '../input-actions';
import { MODIFIERS, keyNamed } from '../keyboard';
import type { Point } from '../tab';
import type { DevToolsSession } from './devtools-session';

/** On macOS these shortcuts belong to the menu bar, which a sent key never reaches. */
const MAC_COMMANDS: Record<string, string> = { a: 'selectAll', c: 'copy', v: 'paste', x: 'cut', z: 'undo' };
const BUTTON_BITS: Record<Button, number> = { left: 1, right: 2 };
const OUTSIDE: Point = { x: -1, y: -1 };

/** The mouse and keyboard of one window. */
export class DevToolsInput {
  readonly #page: DevToolsSession;
  readonly #buttons = new Set<Button>();
  readonly #keys = new Set<string>();
  #pointer = OUTSIDE;
  #running = 0;

  constructor(page: DevToolsSession) {
    this.#page = page;
  }

  /** Whether no button or key is down, and no list of actions is under way. */
  get isAtRest(): boolean {
    return this.#running + this.#buttons.size + this.#keys.size === 0;
  }

  /** Resolves once the page has handled every action. */
  async perform(actions: InputAction[]): Promise<void> {
    this.#running++;
    try {
      const unanswered: Promise<unknown>[] = [];
      for (const [n, action] of actions.entries()) {
        unanswered.push(this.#send(action));
        if (!isSentWithNext(action, actions[n + 1])) await Promise.all(unanswered.splice(0));
      }
    } finally {
      this.#running--;
    }
  }

  /** Takes the pointer off the page, or the next one would find something hovered over. */
  async movePointerAway(): Promise<void> {
    if (this.#pointer !== OUTSIDE) await this.#send({ type: 'move', to: OUTSIDE });
  }

  async #send(action: InputAction): Promise<void> {
    switch (action.type) {
      case 'move': {
        this.#pointer = action.to;
        const [button = 'none'] = this.#buttons;
        return this.#mouseEvent('mouseMoved', button, 0);
      }
      case 'buttonDown':
        this.#buttons.add(action.button);
        return this.#mouseEvent('mousePressed', action.button, action.clickCount);
      case 'buttonUp':
        this.#buttons.delete(action.button);
        return this.#mouseEvent('mouseReleased', action.button, action.clickCount);
      case 'wheel': {
        const turn = { ...action.at, deltaX: action.by.x, deltaY: action.by.y, modifiers: this.#modifiers() };
        return this.#page.send('Input.dispatchMouseEvent', { type: 'mouseWheel', ...turn });
      }
      case 'keyDown':
        return this.#keyDown(action.key);
      case 'keyUp':
        return this.#keyUp(action.key);
    }
  }

  #mouseEvent(type: 'mouseMoved' | 'mousePressed' | 'mouseReleased', button: Button | 'none', clickCount = 1) {
    const buttons = [...this.#buttons].reduce((bits, held) => bits | BUTTON_BITS[held], 0);
    const state = { x: this.#pointer.x, y: this.#pointer.y, buttons, modifiers: this.#modifiers() };
    // A real mouse reports this pressure while a button is down.
    return this.#page.send('Input.dispatchMouseEvent', {
      type,
      button,
      clickCount,
      force: buttons ? 0.5 : 0,
      ...state,
    });
  }

  async #keyDown(name: string): Promise<void> {
    // A tab character is text. Sent as a key, it would move the focus.
    if (name === '\t') return this.#page.send('Input.insertText', { text: name });
    const key = keyNamed(name);
    const held = this.#keys.add(name);
    const isShortcut = MODIFIERS.some((modifier) => modifier !== 'Shift' && held.has(modifier));
    const text = isShortcut ? undefined : held.has('Shift') ? key.text?.toUpperCase() : key.text;
    const command = process.platform === 'darwin' && held.has('Meta') ? MAC_COMMANDS[name] : undefined;
    const event = { ...this.#describeKey(name), text, commands: command ? [command] : [] };
    return this.#page.send('Input.dispatchKeyEvent', { type: text ? 'keyDown' : 'rawKeyDown', ...event });
  }

  async #keyUp(name: string): Promise<void> {
    if (!this.#keys.delete(name)) return;
    return this.#page.send('Input.dispatchKeyEvent', { type: 'keyUp', ...this.#describeKey(name) });
  }

  #describeKey(name: string) {
    const { code, keyCode } = keyNamed(name);
    const key = this.#keys.has('Shift') && /^[a-z]$/.test(name) ? name.toUpperCase() : name;
    return { key, code, windowsVirtualKeyCode: keyCode, modifiers: this.#modifiers() };
  }

  #modifiers(): number {
    return MODIFIERS.reduce((bits, name, n) => (this.#keys.has(name) ? bits | (1 << n) : bits), 0);
  }
}

/**
 * One click, and one stroke of a key, go out without waiting for answers. Anywhere else the page could tell: the
 * browser merges moves that arrive together, and lets no task of the page run between keys that do.
 */
function isSentWithNext({ type }: InputAction, next: InputAction | undefined): boolean {
  return (
    (type === 'move' && (next?.type === 'buttonDown' || next?.type === 'keyDown')) ||
    (type === 'buttonDown' && next?.type === 'buttonUp') ||
    (type === 'keyDown' && next?.type === 'keyUp')
  );
}
