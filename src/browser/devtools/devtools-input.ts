import { MODIFIERS, keyNamed, keysOf, type Key } from '../keyboard';
import type { Point } from '../tab';
import type { DevToolsSession } from './devtools-session';

/** On macOS these shortcuts belong to the menu bar, which a sent key never reaches. */
const MAC_COMMANDS: Record<string, string> = { a: 'selectAll', c: 'copy', v: 'paste', x: 'cut', z: 'undo' };

export async function click(session: DevToolsSession, point: Point): Promise<void> {
  const button = { ...point, button: 'left', clickCount: 1 } as const;
  // Sent together, since a move on its own waits for the next frame. They are handled in order.
  await Promise.all([
    session.send('Input.dispatchMouseEvent', { type: 'mouseMoved', ...point }),
    session.send('Input.dispatchMouseEvent', { type: 'mousePressed', ...button, buttons: 1 }),
    session.send('Input.dispatchMouseEvent', { type: 'mouseReleased', ...button }),
  ]);
}

export async function type(session: DevToolsSession, text: string): Promise<void> {
  for (const key of keysOf(text)) {
    // The Tab key would move the focus.
    if (key.key === '\t') await session.send('Input.insertText', { text: key.key });
    else await Promise.all([down(session, key, []), up(session, key, [])]);
  }
}

export async function press(session: DevToolsSession, names: string[]): Promise<void> {
  const keys = names.map(keyNamed);
  for (const [n, key] of keys.entries()) await down(session, key, names.slice(0, n + 1));
  for (const [n, key] of [...keys.entries()].reverse()) await up(session, key, names.slice(0, n));
}

function down(session: DevToolsSession, key: Key, held: string[]): Promise<void> {
  const isShortcut = held.some((name) => name !== 'Shift' && MODIFIERS.includes(name));
  const text = isShortcut ? undefined : held.includes('Shift') ? key.text?.toUpperCase() : key.text;
  const command = process.platform === 'darwin' && held.includes('Meta') ? MAC_COMMANDS[key.key] : undefined;
  const event = { ...describe(key, held), text, commands: command ? [command] : [] };
  return session.send('Input.dispatchKeyEvent', { type: text ? 'keyDown' : 'rawKeyDown', ...event });
}

function up(session: DevToolsSession, key: Key, held: string[]): Promise<void> {
  return session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...describe(key, held) });
}

function describe({ key, code, keyCode }: Key, held: string[]) {
  const modifiers = MODIFIERS.reduce((bits, name, n) => (held.includes(name) ? bits | (1 << n) : bits), 0);
  const shifted = held.includes('Shift') && /^[a-z]$/.test(key) ? key.toUpperCase() : key;
  return { key: shifted, code, windowsVirtualKeyCode: keyCode, modifiers };
}
