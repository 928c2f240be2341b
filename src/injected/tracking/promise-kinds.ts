// Sorts the browser's methods that give a promise by what a waiting step must do about them.

/** What a browser has although no standard describes it yet. */
export const BEYOND_STANDARDS: Record<string, string> = {
  BaseAudioContext: 'resume',
  Directory: 'getFiles getFilesAndDirectories',
  Document: 'mozCancelFullScreen',
  Element: 'mozRequestFullScreen',
  FileSystemFileHandle: 'move',
  FileSystemHandle: 'move remove',
  FileSystemObserver: 'observe',
  OffscreenCanvas: 'toBlob',
  PaymentRequest: 'hasEnrolledInstrument',
  SVGImageElement: 'decode',
};

/** These wait only for what the page itself does, or change nothing that a page shows. */
export const HARMLESS = new RegExp(
  [
    '^(CustomElementRegistry\\.whenDefined|Observable\\.|Performance\\.measureUserAgent)',
    // Chromium's auctions of advertisements.
    '^(Navigator\\.\\w*(Auction|InterestGroup|URNToURL)|Document\\.browsingTopics)',
  ].join('|'),
);

/** The other files here follow these more closely. */
export const FOLLOWED_ELSEWHERE =
  /^(Response\.|(Window|WorkerGlobalScope)\.fetch|Scheduler\.postTask|\w+\.scroll|ReadableStream\w*\.(read|pipeTo))/;

/**
 * These compute or use the disk, so they are sure to end. Any other may wait for a person, a device or a server, and so
 * keeps the page unsettled for a while only. The clock never jumps past either kind.
 */
export const SURE_TO_END = new RegExp(
  [
    '^(Blob|CacheStorage|CookieStore|CSSStyleSheet|IDBFactory|OffscreenCanvas|Permissions|SubtleCrypto|VideoFrame)\\.',
    '^(BarcodeDetector|(Audio|Video)(De|En)coder|FileSystem\\w+(Handle|Stream)|GPU\\w*)\\.',
    '\\.(createImageBitmap|decodeAudioData)$',
    '^Cache\\.(delete|keys|match)',
    '^StorageManager\\.(estimate|getDirectory|persisted)',
    '^WebAssembly\\.(compile|instantiate)$',
  ].join('|'),
);
