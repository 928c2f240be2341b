// The ways in which a service may write a value when it repeats it.

import { percentEncode } from './fields';

/** The value as it is, and as it stands in JSON, HTML, a form and a URL. The order is the same for every value. */
export function spellings(value: string): string[] {
  const json = JSON.stringify(value).slice(1, -1);
  const html = value.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;').replaceAll('"', '&quot;');
  return [
    value,
    json,
    json.replaceAll('/', '\\/'),
    json.replace(/[^\0-\x7f]/g, (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`),
    html,
    html.replaceAll("'", '&#39;'),
    html.replaceAll("'", '&#x27;'),
    new URLSearchParams({ '': value }).toString().slice(1),
    percentEncode(value),
    percentEncode(value).replace(/%../g, (code) => code.toLowerCase()),
    percentEncode(percentEncode(value)),
    // A header, and a body that is not UTF-8, are read one character a byte.
    Buffer.from(value).toString('latin1'),
  ];
}
