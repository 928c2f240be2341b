// Targets: which requests a step is about.
import { METHODS } from 'node:http';
import { StubbedError } from '../errors';
import { type StubRequest, toStubRequest } from '../http/request';
import { isRecord } from '../text/json';
import { nearest } from '../text/nearest';
import { stepString, truncate } from '../text/quote';
import type { Condition, RowCondition } from './condition';
import { parseRow } from './rows';
import { Subject } from './subject';
import { parseUrlPattern, type UrlPattern } from './url-pattern';

export type RequestPredicate = (request: StubRequest) => boolean;

/** The rows of `the remote … is:`, such as `{ url: '/search', 'query lang': 'en' }`. */
export interface TargetFields {
  url?: string | RegExp;
  method?: string;
  where?: RequestPredicate;
  [row: string]: unknown;
}

/** `"[METHOD ]URL"`, an expression to search the URL for, a predicate, the rows of a table, or a named remote. */
export type TargetInput = string | RegExp | RequestPredicate | TargetFields | Target;

/** Which requests a stub or a check is about. */
export class Target {
  /** @internal */
  readonly needsBody: boolean;
  /** @internal Whether it has the row `operation`. */
  readonly namesOperation: boolean;

  /** @internal */
  constructor(
    /** @internal */ readonly description: string,
    /** @internal */ readonly pattern: UrlPattern,
    /** @internal */ readonly conditions: Condition[],
    /** @internal */ readonly method?: string,
  ) {
    this.needsBody = conditions.some(({ reads }) => reads === 'body');
    this.namesOperation = conditions.some(({ part }) => part === 'operation');
  }

  /** @internal Whether the request meets every condition, as a whole or in one of its GraphQL operations. */
  matches(subject: Subject): boolean {
    if (this.conditions.every((condition) => condition.holds(subject))) return true;
    return this.namesOperation && this.fitsAddressOf(subject) && subject.operations.some((one) => this.matches(one));
  }

  /** @internal What to write instead, if it misses the request only because of how it was typed. */
  slipsAgainst(subject: Subject): string[] {
    const slips: string[] = [];
    for (const condition of this.conditions) {
      if (condition.holds(subject)) continue;
      const slip = condition.slip?.(subject);
      if (slip === undefined) return [];
      slips.push(slip);
    }
    return slips;
  }

  /** @internal Whether a request with this method and URL could match, whatever else it holds. */
  matchesAddress(method: string, url: URL): boolean {
    return this.fitsAddressOf(new Subject(method, url));
  }

  /** @internal Like `matchesAddress`. */
  fitsAddressOf(subject: Subject): boolean {
    return this.conditions.every((condition) => condition.reads !== 'address' || condition.holds(subject));
  }

  /** @internal Empty exactly when it matches. */
  differences(subject: Subject): string[] {
    if (this.matches(subject)) return [];
    const misses = this.conditions.filter((condition) => !condition.holds(subject));
    return misses.flatMap((miss) => [miss.difference(subject), miss.slip?.(subject) ?? []].flat());
  }

  /** @internal Whether it matches every request that `other` does, as far as that can be told. */
  covers(other: Target): boolean {
    const sample = other.pattern.sample && new Subject('', other.pattern.sample);
    return this.conditions.every(
      (condition) =>
        other.conditions.some(({ part, wanted }) => part === condition.part && wanted === condition.wanted) ||
        (sample && this.pattern.conditions.includes(condition) && condition.holds(sample)),
    );
  }

  /** @internal Narrows it by more rows. */
  with(rows: Row[]): Target {
    const extra = fromRows(rows);
    const conditions = [...this.conditions, ...extra.conditions];
    return new Target(`${this.description} (${extra.description})`, this.pattern, conditions, this.method);
  }

  /** @internal The same target, described by a remote's name. */
  named(name: string): Target {
    return new Target(`the remote ${name} (${this.description})`, this.pattern, this.conditions, this.method);
  }

  /** The target as messages show it. */
  toString(): string {
    return this.description;
  }
}

export type Row = [label: string, value: unknown];

/** Reads a target in any of the forms that a user can give. */
export function toTarget(input: TargetInput | Row[]): Target {
  if (input instanceof Target) return input;
  if (typeof input === 'string' || input instanceof RegExp) return fromRows([['url', input]]);
  if (typeof input === 'function') return fromRows([['where', input]]);
  if (Array.isArray(input)) return fromRows(input);
  if (isRecord(input)) return fromRows(Object.entries(input));
  throw new StubbedError(`${String(input)} is not a target.`, 'Give one such as "GET https://api.test/items".');
}

/** Like `toTarget`, for text alone. */
export function parseTarget(text: string): Target {
  return toTarget(text);
}

function fromRows(given: Row[]): Target {
  const rows = given.filter(([, value]) => value !== undefined);
  if (rows.length === 0) {
    throw new StubbedError('A target with no rows says nothing of a request.', 'Give it a url; "**" matches all.');
  }
  const isRow = (name: string) => (row: Row) => row[0].trim().toLowerCase() === name;
  const single = (name: string) => {
    const [first, second] = rows.filter(isRow(name));
    if (second) throw new StubbedError(`A target has one "${name}" row, not several.`, 'Remove all but one.');
    return first?.[1];
  };
  const written = single('url') ?? '**';
  if (typeof written !== 'string' && !(written instanceof RegExp)) {
    throw new StubbedError('The url of a target must be text or a regular expression.');
  }
  const split = typeof written === 'string' ? /^(?:([a-z-]+)\s+)?(.*)$/is.exec(written.trim()) : null;
  const url = split?.[2] ?? written;
  const method = parseMethod(split?.[1], single('method'), url);
  const pattern = parseUrlPattern(url, split?.[1] ? `${split[1]} ` : '');
  if (method && method !== 'GET' && pattern.scheme?.startsWith('ws')) {
    throw new StubbedError(`A WebSocket is never opened with ${method}.`, `Did you mean ${stepString(String(url))}?`);
  }
  const others = rows
    .filter((row) => !isRow('url')(row) && !isRow('method')(row))
    .map(([label, value]) => (label === 'where' ? satisfies(value) : parseRow(label, value)));
  const address = [method, single('url') !== undefined && String(url)].filter(Boolean).join(' ');
  const where = others.length > 0 && `where ${others.map(({ text }) => truncate(text)).join(' and ')}`;
  const conditions = [...(method ? [methodIs(method)] : []), ...pattern.conditions, ...others];
  return new Target([address, where].filter(Boolean).join(' '), pattern, conditions, method);
}

function parseMethod(inUrl: string | undefined, inRow: unknown, url: string | RegExp): string | undefined {
  if (inRow !== undefined && typeof inRow !== 'string') throw new StubbedError('The method of a target must be text.');
  const [method, other] = [inUrl, inRow].flatMap((name) => name?.trim().toUpperCase() ?? []);
  if (other !== undefined && other !== method) {
    throw new StubbedError(`The target can never match: its url says ${method}, its method ${other}.`, 'Remove one.');
  }
  if (method === undefined || (METHODS.includes(method) && method !== 'CONNECT')) return method;
  const meant = /^(ANY|ALL)$/.test(method) ? '' : nearest(method, COMMON_METHODS);
  throw new StubbedError(
    `The target can never match: no request has the method ${stepString(truncate(method))}.`,
    meant === undefined
      ? `Use one such as ${COMMON_METHODS.join(', ')}, or none.`
      : `Did you mean ${stepString(`${meant} ${String(url)}`.trim())}?`,
  );
}

const COMMON_METHODS = ['GET', 'POST', 'PUT', 'PATCH', 'DELETE', 'HEAD', 'OPTIONS'];

function methodIs(method: string): Condition {
  return {
    part: 'method',
    wanted: method,
    reads: 'address',
    holds: (subject) => subject.method === method,
    difference: (subject) => `the method differs: ${subject.method}, not ${method}`,
  };
}

const predicateNumbers = new WeakMap<object, number>();
let predicateCount = 0;

function satisfies(predicate: unknown): RowCondition {
  if (typeof predicate !== 'function') throw new StubbedError('"where" must be a function of the request.');
  // Two closures can share their source, so a number tells them apart.
  if (!predicateNumbers.has(predicate)) predicateNumbers.set(predicate, ++predicateCount);
  const name = `predicate ${predicateNumbers.get(predicate)}, ${truncate(String(predicate).replace(/\s+/g, ' '), 80)},`;
  return {
    part: 'predicate',
    wanted: String(predicateNumbers.get(predicate)),
    text: `${name} holds`,
    reads: 'body',
    holds({ method, url, headers, upload }) {
      const verdict: unknown = (predicate as RequestPredicate)(toStubRequest(method, url, headers, () => upload.bytes));
      if (verdict instanceof Promise) throw new StubbedError(`The ${name} is async, but must answer at once.`);
      return Boolean(verdict);
    },
    difference: () => `the ${name} does not hold`,
  };
}

/** The rows of a table, which a method also takes as an object. */
export function toRows(given: Record<string, unknown> | Row[]): Row[] {
  return Array.isArray(given) ? given : Object.entries(given);
}
