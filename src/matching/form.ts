/** The fields of a URL-encoded or multipart form. A file counts by its name. */
export function formFields(body: string, contentType: string): [string, string][] {
  const boundary = /^multipart\/.*;\s*boundary="?([^";]+)/i.exec(contentType)?.[1];
  if (boundary === undefined) return [...new URLSearchParams(body)];
  return `\r\n${body}`.split(`\r\n--${boundary}`).flatMap((part): [string, string][] => {
    const headEnd = part.indexOf('\r\n\r\n');
    const head = part.slice(0, Math.max(headEnd, 0));
    const name = /;\s*name="([^"]*)"/i.exec(head)?.[1];
    const file = /;\s*filename="([^"]*)"/i.exec(head)?.[1];
    return name === undefined ? [] : [[name, file ?? part.slice(headEnd + 4)]];
  });
}
