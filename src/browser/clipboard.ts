import type { BrowserContext } from './context';

// No protocol has a command for it, and a blank page is not given `navigator.clipboard`.
const COPY_NOTHING = `
  addEventListener('copy', (event) => (event.clipboardData.setData('text/plain', ''), event.preventDefault()), { once: true });
  document.execCommand('copy');`;

/** The stage must be showing its blank page. */
export function emptyClipboard(stage: BrowserContext): Promise<void> {
  return stage.runAsUser(COPY_NOTHING);
}
