// Emptying the clipboard, which all contexts of a browser share.
import type { BrowserContext } from './context';

// No protocol has a command for it, and a blank page is not given `navigator.clipboard`.
const COPY_NOTHING = `
  addEventListener('copy', (event) => (event.clipboardData.setData('text/plain', ''), event.preventDefault()), { once: true });
  document.execCommand('copy');`;

/** The context must be showing its blank page. */
export function emptyClipboard(context: BrowserContext): Promise<void> {
  return context.runAsUser(COPY_NOTHING);
}
