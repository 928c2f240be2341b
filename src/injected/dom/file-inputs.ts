// Gives a file to a file input, in place of the chooser that the browser would open.
import { wrap } from '../intercept';
import { listen, prototypeOf } from '../natives';
import { chosen } from './chosen-control';
import { announceChange } from './form-fields';
import { FILE_INPUT } from '../../locator/selectors';
import { isElement } from './tree';

export interface FileContent {
  name: string;
  type: string;
  base64: string;
}

const { DataTransfer, File } = window;
const atob = window.atob.bind(window);

let isWatching = false;
let isExpected = false;
let opened: HTMLInputElement | undefined;

/** Keeps the next file chooser from opening, and notes the input that asked for it. */
export function expectChooser(): void {
  [isExpected, opened] = [true, undefined];
  if (isWatching) return;
  isWatching = true;
  const onClick = (event: Event) => void (intercept(event.composedPath()[0]) && event.preventDefault());
  listen(window, 'click', onClick);
  wrap(prototypeOf('HTMLInputElement'), 'showPicker', (call, args, self) =>
    intercept(self) ? undefined : call(...args),
  );
  // The click of an input that is not in the document never reaches the window.
  for (const name of ['click', 'dispatchEvent']) {
    wrap<HTMLInputElement>(prototypeOf('HTMLInputElement'), name, (call, args, self) => {
      const stopListening = self.isConnected ? undefined : listen(self, 'click', onClick);
      try {
        return call(...args);
      } finally {
        stopListening?.();
      }
    });
  }
}

export function hasOpenedChooser(): boolean {
  return !!opened;
}

/** Gives the file to the chosen input, or to the one whose chooser was kept from opening. False if it has gone. */
export function giveFile({ name, type, base64 }: FileContent, to: 'chosen' | 'opened'): boolean {
  const input = to === 'opened' ? opened : (chosen?.current() as HTMLInputElement | undefined);
  if (!input) return false;
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let at = 0; at < text.length; at++) bytes[at] = text.charCodeAt(at);
  const transfer = new DataTransfer();
  transfer.items.add(new File([bytes], name, { type }));
  input.files = transfer.files;
  announceChange(input);
  return true;
}

function intercept(target: unknown): boolean {
  if (!isExpected || !isElement(target as Node) || !(target as HTMLElement).matches(FILE_INPUT)) return false;
  [isExpected, opened] = [false, target as HTMLInputElement];
  return true;
}
