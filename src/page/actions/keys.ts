// Presses keys, named as people write them.
import { pressKeys } from '../../browser/input-actions';
import { keyNamed } from '../../browser/keyboard';
import { messageOf, StubbedError } from '../../errors';
import { stepString } from '../../text/quote';
import type { PageTools } from '../page-tools';
import { READY } from '../waiting/check';
import { unlessLeft } from './find-control';

const ALIASES = new Map(
  Object.entries({
    ctrl: 'Control',
    cmd: 'Meta',
    command: 'Meta',
    option: 'Alt',
    esc: 'Escape',
    return: 'Enter',
    del: 'Delete',
    space: ' ',
    up: 'ArrowUp',
    down: 'ArrowDown',
    left: 'ArrowLeft',
    right: 'ArrowRight',
  }),
);

export async function press(tools: PageTools, written: string): Promise<void> {
  const keys = parseKeys(written);
  try {
    keys.forEach(keyNamed);
  } catch (error) {
    throw new StubbedError(messageOf(error), 'For a button:', `  When I click ${stepString(written)}`);
  }
  await tools.loop.until(READY);
  const pressed = tools.context.tab.perform(pressKeys(keys));
  await tools.loop.bounded(`Pressing ${stepString(written)}`, unlessLeft(tools, pressed));
}

/** The keys of `Enter` or `Ctrl+Shift+K`, named as `KeyboardEvent.key` has them. */
function parseKeys(written: string): string[] {
  const parts = (written.trim() || written).split(/(?<=[^+\s])\s*\+\s*(?=.)/);
  const keys = parts.map((part) => {
    if ([...part].length === 1) return part;
    const name = part.toLowerCase().replace(/[\s_-]/g, '');
    const capitalized = name.replace(
      /^(arrow|page)?(.)/,
      (_, lead = '', first: string) => capitalize(lead as string) + first.toUpperCase(),
    );
    return ALIASES.get(name) ?? capitalized;
  });
  // Shortcuts are written with a capital that nobody holds Shift for.
  return keys.length > 1 ? keys.map((key) => (/^[A-Z]$/.test(key) ? key.toLowerCase() : key)) : keys;
}

function capitalize(word: string): string {
  return word.charAt(0).toUpperCase() + word.slice(1);
}
