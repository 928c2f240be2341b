// The keys of a US keyboard, with the codes that each protocol wants.
import { StubbedError } from '../errors';

export interface Key {
  key: string;
  code: string;
  keyCode: number;
  /** What pressing it enters. */
  text?: string;
  /** The character that stands for it in WebDriver. */
  webDriver: string;
}

/** Name → legacy key code, and WebDriver's code point less 0xE000. */
const NAMED = new Map<string, [number, number]>([
  ['Backspace', [8, 0x03]],
  ['Tab', [9, 0x04]],
  ['Enter', [13, 0x06]],
  ['Shift', [16, 0x08]],
  ['Control', [17, 0x09]],
  ['Alt', [18, 0x0a]],
  ['Pause', [19, 0x0b]],
  ['Escape', [27, 0x0c]],
  ['PageUp', [33, 0x0e]],
  ['PageDown', [34, 0x0f]],
  ['End', [35, 0x10]],
  ['Home', [36, 0x11]],
  ['ArrowLeft', [37, 0x12]],
  ['ArrowUp', [38, 0x13]],
  ['ArrowRight', [39, 0x14]],
  ['ArrowDown', [40, 0x15]],
  ['Insert', [45, 0x16]],
  ['Delete', [46, 0x17]],
  ['Meta', [91, 0x3d]],
  ...Array.from({ length: 12 }, (_, n): [string, [number, number]] => [`F${n + 1}`, [112 + n, 0x31 + n]]),
]);

/** The keys of a US keyboard that are neither letter nor digit: their characters, code and legacy key code. */
const PUNCTUATION: [string, string, number][] = [
  [' ', 'Space', 32],
  [';:', 'Semicolon', 186],
  ['=+', 'Equal', 187],
  [',<', 'Comma', 188],
  ['-_', 'Minus', 189],
  ['.>', 'Period', 190],
  ['/?', 'Slash', 191],
  ['`~', 'Backquote', 192],
  ['[{', 'BracketLeft', 219],
  ['\\|', 'Backslash', 220],
  [']}', 'BracketRight', 221],
  [`'"`, 'Quote', 222],
  ...[...')!@#$%^&*('].map((shifted, n): [string, string, number] => [`${n}${shifted}`, `Digit${n}`, 48 + n]),
];

export const MODIFIERS = ['Alt', 'Control', 'Meta', 'Shift'];

/** Describes a `KeyboardEvent.key`. */
export function keyNamed(key: string): Key {
  const named = NAMED.get(key);
  if (named) {
    const code = MODIFIERS.includes(key) ? `${key}Left` : key;
    const text = key === 'Enter' ? '\r' : undefined;
    return { key, code, keyCode: named[0], text, webDriver: String.fromCharCode(0xe000 + named[1]) };
  }
  if ([...key].length !== 1) {
    throw new StubbedError(
      `There is no key "${key}".`,
      `Use one character, or one of: ${[...NAMED.keys()].join(', ')}`,
    );
  }
  const upper = key.toUpperCase();
  const [, code = '', keyCode = 0] = /^[a-z]$/i.test(key)
    ? [key, `Key${upper}`, upper.charCodeAt(0)]
    : (PUNCTUATION.find(([characters]) => characters.includes(key)) ?? []);
  return { key, code, keyCode, text: key, webDriver: key };
}
