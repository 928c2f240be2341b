// Turns recorded entries into steps and fixtures.

import { isUtf8 } from 'node:buffer';
import { extension, lookup } from 'mime-types';
import { headerText, mediaType } from '../../http/headers';
import { tryParseJson } from '../../text/json';
import { stepString } from '../../text/quote';
import type { Entry } from '../entry';
import { groupBy } from '../../util/collections';
import { fieldNamed, percentDecode } from '../content/fields';
import { callbackOf, jsonpArgument } from '../content/jsonp-calls';
import { slug } from '../naming/file-names';
import { isVolatile } from '../content/response-headers';
import { addressOf, bodyRows, type Row, table, targetOf, withParametersInOrder } from './step-target';

const READ_BY_PAGES =
  /^(location|set-cookie|link|content-disposition|www-authenticate|x-(total|page|next|per-page|pagination).*)$/;
/** Only a doc string can give headers. A body may be longer in one if pages are known to read its headers. */
const LONGEST_DOC_STRING = { read: 20_000, exposed: 1000 };

/** Turns entries into `Given` steps, and the fixtures that these name. */
export class StepWriter {
  readonly lines: string[] = [];
  /** By their names under the fixtures folder. */
  readonly fixtures = new Map<string, Buffer>();
  readonly #remotes = new Set<string>();
  readonly #folder: string;

  constructor(entries: Entry[], folder: string, ignoreParams: string[]) {
    this.#folder = folder;
    const isIgnored = fieldNamed(ignoreParams);
    const stubs = [...groupBy(entries, (entry) => addressOf(entry, isIgnored))].flatMap(([address, group]) => {
      const described = group.map((entry) => ({ entry, rows: bodyRows(entry, isIgnored) }));
      const spell = (row: Row) => row.join('\n');
      const uses = groupBy(
        described.flatMap(({ rows }) => [...new Set(rows.map(spell))]),
        (row) => row,
      );
      // Only what tells these requests apart is worth a row.
      const telling = (rows: Row[]) => rows.filter((row) => uses.get(spell(row))?.length !== group.length);
      return [...groupBy(described, ({ rows }) => telling(rows).map(spell).sort().join('\n')).values()].map((same) => ({
        address,
        rows: telling(same[0]?.rows ?? []),
        answers: same.map(({ entry }) => entry),
      }));
    });
    // The newest stub wins, so the narrower one has to come later.
    const byPath = groupBy(stubs, ({ address }) => address.replace(/\?.*/s, ''));
    const conditions = ({ address, rows }: (typeof stubs)[number]) => address.split(/[?&]/).length + rows.length;
    for (const [, group] of [...byPath].sort(([a], [b]) => Number(b.includes('*')) - Number(a.includes('*')))) {
      const alike = groupBy(new Set(group.map(({ address }) => address)), (address) => pairsOf(address));
      for (const { address, rows, answers } of group.sort((a, b) => conditions(a) - conditions(b))) {
        const written = alike.get(pairsOf(address))?.length === 1 ? address : withParametersInOrder(address);
        const { target, definition } = targetOf(written, rows, () => this.#remoteName(answers[0] as Entry));
        this.lines.push(...definition, ...this.#answer(target, answers));
      }
    }
  }

  #answer(target: string, all: Entry[]): string[] {
    const isSame = (a: Entry, b: Entry) => a.response.status === b.response.status && contentOf(a).equals(contentOf(b));
    const last = all.at(-1) as Entry;
    const answers = all.slice(0, all.findLastIndex((entry) => !isSame(entry, last)) + 2);
    const fitsTable = answers.every((entry) => !entry.response.headers.location && !callbackOf(entry)?.name);
    if (answers.length > 1 && fitsTable) {
      const columns = ['status', 'fixture', ...(answers.some(ownType) ? ['header Content-Type'] : [])];
      const rows = answers.map((entry) =>
        [String(entry.response.status), this.#fixture(entry) ?? '', ownType(entry) ?? ''].slice(0, columns.length),
      );
      return [...lostHeaders(answers), `Given ${target} returns in order:`, ...table([columns, ...rows])];
    }
    const note = answers.length > 1 ? [`# This is the last of ${answers.length} answers.`] : [];
    return [...note, ...this.#single(target, answers.at(-1) as Entry)];
  }

  #single(target: string, entry: Entry): string[] {
    const { status, headers } = entry.response;
    const needed = neededHeaders(entry);
    const withStatus = status === 200 ? '' : ` with status ${status}`;
    if (status === 302 && needed.join() === 'location') {
      return [
        `Given ${target} redirects to ${stepString((headerText(headers, 'location') ?? '').replaceAll('\\', '%5C'))}`,
      ];
    }
    const parameter = jsonpOf(entry) && callbackOf(entry)?.parameter;
    if (parameter) {
      const naming = parameter === 'callback' ? '' : ` with the callback in ${stepString(parameter)}`;
      return [`Given ${target} returns JSONP fixture ${stepString(this.#fixture(entry) ?? '')}${naming}`];
    }
    const isRedirect = status >= 300 && status < 400;
    const longest = LONGEST_DOC_STRING[needed.some((name) => READ_BY_PAGES.test(name)) ? 'read' : 'exposed'];
    const text = isRedirect ? '' : docStringOf(contentOf(entry), longest);
    if (needed.length > 0 && text !== undefined) {
      const type = text && mediaType(headers) ? [`content-type: ${mediaType(headers)}; charset=utf-8`] : [];
      const head = needed.flatMap((name) => [headers[name]].flat().map((value) => `${name}: ${value}`));
      const lines = ['"""', String(status), ...type, ...head, ...(text ? ['', ...text.split('\n')] : []), '"""'];
      return [`Given ${target} returns:`, ...lines.map((line) => line && `  ${line}`)];
    }
    const fixture = this.#fixture(entry);
    const type = ownType(entry);
    if (fixture !== undefined && type !== undefined) {
      const step = `Given ${target} returns fixture ${stepString(fixture)}`;
      const changes = table([
        ['status', String(status)],
        ['header Content-Type', type],
      ]);
      return [
        ...lostHeaders([entry]),
        ...(status === 200 ? [`${step} as ${stepString(type)}`] : [`${step} with changes:`, ...changes]),
      ];
    }
    const answer = fixture === undefined ? `status ${status}` : `fixture ${stepString(fixture)}${withStatus}`;
    return [...lostHeaders([entry]), `Given ${target} returns ${answer}`];
  }

  #fixture(entry: Entry): string | undefined {
    const content = contentOf(entry);
    if (content.length === 0) return undefined;
    const ending = extensionOf(entry, content);
    for (let count = 1; ; count++) {
      const name = `${this.#folder}/${stemOf(entry)}${count > 1 ? `-${count}` : ''}.${ending}`;
      if (this.fixtures.get(name)?.equals(content) === false) continue;
      this.fixtures.set(name, content);
      return name;
    }
  }

  #remoteName(entry: Entry): string {
    const operation = /"operationName"\s*:\s*"(\w+)"/.exec(entry.request.body.toString())?.[1];
    const stem = (operation && slug(operation)) || stemOf(entry);
    let name = stem;
    for (let count = 2; this.#remotes.has(name); count++) name = `${stem}-${count}`;
    this.#remotes.add(name);
    return name;
  }
}

/** Equal for two addresses that a plain target cannot tell apart. */
function pairsOf(address: string): string {
  return [...new Set(address.split(/[?&]/))].sort().join('&');
}

function stemOf({ request }: Entry): string {
  const segments = new URL(request.url).pathname
    .replace(/\.\w{1,5}$/, '')
    .split('/')
    .filter(Boolean);
  return slug(percentDecode(segments.slice(-2).join('-')), 50) || 'index';
}

function jsonpOf(entry: Entry): string | undefined {
  if (!callbackOf(entry)?.name || entry.response.status !== 200) return undefined;
  const text = entry.response.body.toString();
  const call = jsonpArgument(text);
  return (call && text.slice(call.start, call.end).trim()) || undefined;
}

/** Fixtures that are text are UTF-8. */
function contentOf(entry: Entry): Buffer {
  const { body, headers } = entry.response;
  const jsonp = jsonpOf(entry);
  if (jsonp !== undefined) return Buffer.from(jsonp);
  if (!/^text\/|json|xml|javascript/.test(mediaType(headers)) || isUtf8(body)) return body;
  const charset = /charset="?([\w-]+)/i.exec(headerText(headers, 'content-type') ?? '')?.[1];
  try {
    // Without a charset, browsers take it for this one.
    return Buffer.from(new TextDecoder(charset ?? 'windows-1252').decode(body));
  } catch {
    return body;
  }
}

/** A fixture's extension decides its content type. */
function extensionOf(entry: Entry, content: Buffer): string {
  const type = mediaType(entry.response.headers);
  if (jsonpOf(entry) !== undefined) return tryParseJson(content.toString()) === undefined ? 'js' : 'json';
  if (/[/+]json$/.test(type)) return 'json';
  if (/(java|ecma)script$/.test(type)) return 'js';
  const inUrl = /\.(\w{1,5})$/.exec(new URL(entry.request.url).pathname)?.[1]?.toLowerCase();
  if (inUrl && lookup(inUrl) && (!type || lookup(inUrl) === type)) return inUrl;
  return extension(type) || (isUtf8(content) && !content.includes(0) ? 'txt' : 'bin');
}

/** The content type of an answer, if its fixture's extension would give another. */
function ownType(entry: Entry): string | undefined {
  const [type, content] = [mediaType(entry.response.headers), contentOf(entry)];
  const isScript = /(java|ecma)script$/.test(type);
  if (!type || isScript || content.length === 0 || lookup(extensionOf(entry, content)) === type) return undefined;
  // A multipart answer needs its boundary. Text has been made UTF-8.
  const written = headerText(entry.response.headers, 'content-type') ?? type;
  return isUtf8(content) ? written.replace(/(?<=charset=)"?[\w-]+"?/i, 'utf-8') : written;
}

function neededHeaders({ response: { headers } }: Entry): string[] {
  const exposed = (headerText(headers, 'access-control-expose-headers') ?? '').toLowerCase().split(/\s*,\s*/);
  return Object.keys(headers).filter(
    (name) => READ_BY_PAGES.test(name) || (exposed.includes(name) && name !== 'content-type' && !isVolatile(name)),
  );
}

function lostHeaders(entries: Entry[]): string[] {
  const names = new Set(entries.flatMap(neededHeaders));
  return names.size > 0 ? [`# The next step cannot give these headers: ${[...names].join(', ')}.`] : [];
}

function docStringOf(content: Buffer, longest: number): string | undefined {
  const text = content.length <= longest && isUtf8(content) ? content.toString() : undefined;
  return text === undefined || /"""|\\"\\"\\"|[^\P{Cc}\n\t]|\ufeff/u.test(text) ? undefined : text;
}
