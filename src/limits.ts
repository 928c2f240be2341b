// The bounds on what is held in memory, or searched. The code in the page imports this file too.

const MB = 1024 * 1024;

/** Bounds on what is held in memory. Bodies that are only streamed have none. */
export const limits = {
  bufferedBody: 64 * MB,
  decompressedBody: 128 * MB,
  recordingFile: 256 * MB,
  /** The status or request line of an HTTP/1 message, with its headers. */
  head: MB,
  jsonDepth: 500,
  consoleLines: 20_000,
  consoleCharacters: 16 * MB,
  loggedRequests: 100_000,
  loggedBytes: 128 * MB,
  /** What the log keeps of a body that is streamed on. */
  loggedStream: 8 * MB,
  /** One downloaded file, which a check reads whole. */
  download: 64 * MB,
  /** The elements of one document that a step searches. */
  pageElements: 500_000,
  /** The controls and places that `I list the controls` names. */
  listedThings: 5000,
};

export function megabytes(bytes: number): string {
  return `${Math.round(bytes / MB)} MB`;
}
