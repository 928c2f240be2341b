// Reads multipart bodies, as forms with files send them.
import { headerText } from './headers';
import type { HeaderMap } from './messages';

export interface MultipartField {
  /** Empty if the part has none. */
  name: string;
  /** Set if the part is a file. */
  filename?: string;
  value: string;
  /** Where the value lies in the body's text. */
  start: number;
  end: number;
}

/** The boundary of a multipart message, or `undefined` for any other. */
export function boundaryOf(headers: HeaderMap): string | undefined {
  return /^multipart\/.*boundary="?([^";]+)/i.exec(headerText(headers, 'content-type') ?? '')?.[1];
}

/** The parts of a multipart body, in order. */
export function multipartFields(text: string, boundary: string): MultipartField[] {
  const fields: MultipartField[] = [];
  const delimiter = `\r\n--${boundary}`;
  let end = -delimiter.length - 2;
  for (const part of `\r\n${text}`.split(delimiter)) {
    end += delimiter.length + part.length;
    const headEnd = part.indexOf('\r\n\r\n');
    if (headEnd < 0) continue;
    const head = part.slice(0, headEnd);
    const value = part.slice(headEnd + 4);
    const [, quotedName, bareName] = /;\s*name=(?:"([^"]*)"|([^"\r;]*))/i.exec(head) ?? [];
    const filename = /;\s*filename="([^"]*)"/i.exec(head)?.[1];
    fields.push({ name: quotedName ?? bareName ?? '', filename, value, start: end - value.length, end });
  }
  return fields;
}
