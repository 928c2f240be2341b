// The fields that the rows `form NAME` read.
import type { HeaderMap } from '../http/messages';
import { boundaryOf, multipartFields } from '../http/multipart';

/** The fields of a URL-encoded or multipart form. A file counts by its name. */
export function formFields(body: string, headers: HeaderMap): [string, string][] {
  const boundary = boundaryOf(headers);
  if (boundary === undefined) return [...new URLSearchParams(body)];
  return multipartFields(body, boundary).map(({ name, filename, value }) => [name, filename ?? value]);
}
