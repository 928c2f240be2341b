// Browsers accept HTTP/1 answers that Node's parser refuses, even in its lenient mode: folded headers, a repeated
// length, bare line feeds. This rewrites such an answer into the one that a browser would have understood.
import { NO_BYTES } from '../../http/body';
import { limits } from '../../limits';

/** Chromium skips up to four stray bytes, which a server may have sent after its last answer. */
const STATUS_LINE = /^[^]{0,4}?HTTP(?:\/(\d\.\d))? +(\d{3})(.*)/i;
const CHUNKED = 'Transfer-Encoding: chunked';
const HEADER_LINE = /^([\w!#$%&'*+.^`|~-]+)[ \t]*:(.*)$/;

/** Repairs one answer as its bytes arrive. The content of its body is never changed. */
export class AnswerRepair {
  /** What comes next: a head, one of the lines around the chunks of a body, or bytes that need no repair. */
  #next: 'head' | 'line' | 'rest' = 'head';
  /** The start of a head or line whose end has not come yet. */
  #unfinished = NO_BYTES;
  /** How much of a chunk's content is still to come. */
  #contentLeft = 0;

  /** Takes the next bytes from the server, and gives those that can be passed on. */
  feed(bytes: Buffer): Buffer {
    let input = this.#unfinished.length > 0 ? Buffer.concat([this.#unfinished, bytes]) : bytes;
    const output: Buffer[] = [];
    for (let piece; input.length > 0 && (piece = this.#take(input)); input = input.subarray(piece.length)) {
      output.push(
        piece.repaired === undefined ? input.subarray(0, piece.length) : Buffer.from(piece.repaired, 'latin1'),
      );
    }
    this.#unfinished = input;
    return output.length === 1 && output[0] ? output[0] : Buffer.concat(output);
  }

  /** The length of the piece that the input starts with, and its repaired text. `undefined` if it is not all there. */
  #take(input: Buffer): { length: number; repaired?: string } | undefined {
    if (this.#next === 'rest') return { length: input.length };
    if (this.#contentLeft > 0) {
      const length = Math.min(this.#contentLeft, input.length);
      this.#contentLeft -= length;
      return { length };
    }
    const length = this.#next === 'head' ? endOfHead(input) : input.indexOf('\n') + 1;
    if (length > 0) {
      const text = input.toString('latin1', 0, length);
      return { length, repaired: this.#next === 'head' ? this.#head(text) : this.#line(text) };
    }
    const isNotHttp = this.#next === 'head' && input.length >= 8 && !/http/i.test(input.toString('latin1', 0, 8));
    if (!isNotHttp && input.length <= limits.head) return undefined;
    // It is left to Node, which names the fault.
    this.#next = 'rest';
    return { length: input.length };
  }

  #head(text: string): string {
    const head = repairHead(text);
    // After 100 or 103 comes another head.
    if (!/^\S+ 1(?!01)/.test(head)) this.#next = head.endsWith(`${CHUNKED}\r\n\r\n`) ? 'line' : 'rest';
    return head;
  }

  /** The size of a chunk, the empty line after its content, or a trailer. */
  #line(text: string): string {
    const size = /^([\da-f]+)[ \t]*(?:;|\r?\n)/i.exec(text)?.[1];
    this.#contentLeft = parseInt(size ?? '0', 16);
    return `${size ?? printable(text)}\r\n`;
  }
}

/** The position after the first empty line, or -1. The search starts past the stray bytes that may come first. */
function endOfHead(bytes: Buffer): number {
  const ends = ['\n\r\n', '\n\n'].map((gap) => [bytes.indexOf(gap, 4), gap.length] as const).filter(([at]) => at >= 0);
  return ends.length === 0 ? -1 : Math.min(...ends.map(([at, length]) => at + length));
}

function repairHead(head: string): string {
  const [statusLine, version, status, reason = ''] = STATUS_LINE.exec(head) ?? [];
  if (!statusLine) return head;
  const lines = head
    .slice(statusLine.length)
    .replace(/\r?\n[ \t]+/g, ' ')
    .split(/[\r\n]+/);
  // A line that is no header is dropped.
  const headers = lines.flatMap((line) => {
    const [, name, value = ''] = HEADER_LINE.exec(line) ?? [];
    return name ? { name, key: name.toLowerCase(), value: printable(value) } : [];
  });
  const valuesOf = (wanted: string) =>
    headers.filter(({ key }) => key === wanted).flatMap(({ value }) => value.toLowerCase().split(/\s*,\s*/));
  // Lengths that disagree stay, and are refused as a browser refuses them.
  const lengths = [...new Set(valuesOf('content-length'))];
  const framing = valuesOf('transfer-encoding').includes('chunked')
    ? [CHUNKED]
    : lengths
        .filter((length) => lengths.length > 1 || /^\d+$/.test(length))
        .map((length) => `Content-Length: ${length}`);
  const others = headers.filter(({ key }) => key !== 'content-length' && key !== 'transfer-encoding');
  const start = `HTTP/${version === undefined || version < '1.1' ? '1.0' : '1.1'} ${status} ${printable(reason)}`;
  return [start, ...others.map(({ name, value }) => `${name}: ${value}`), ...framing, '', ''].join('\r\n');
}

/** Without the control characters that Node would refuse to send on. */
function printable(text: string): string {
  return text.replace(/[^\t\x20-\x7e\x80-\xff]/g, ' ').replace(/^[ \t]+|(?<![ \t])[ \t]+$/g, '');
}
