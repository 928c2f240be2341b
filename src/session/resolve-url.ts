// Makes the address that a step names absolute.

import { StubbedError } from '../errors';
import { stepString, truncate } from '../text/quote';

/** Makes the address in `I visit` absolute. */
export function resolveUrl(written: string, base: string | undefined): string {
  const address = written.trim();
  const quoted = stepString(truncate(address));
  if (/^(localhost|[\w-]+(\.[\w-]+)+):\d+(\/|$)/i.test(address)) {
    throw new StubbedError(`${quoted} has no scheme.`, `Did you mean ${stepString(`http://${address}`)}?`);
  }
  if (URL.canParse(address, base)) return new URL(address, base).href;
  if (base || /^\w+:/.test(address))
    throw new StubbedError(`${quoted} is not a URL.`, 'Write one like "https://app.test/page".');
  throw new StubbedError(
    `${quoted} is relative, but there is no site for it to be relative to.`,
    'Give a whole URL, set the option "baseUrl", or serve a site first:',
    '  Given the site "https://app.test" is served from "folder"',
  );
}
