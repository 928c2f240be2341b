// Turns the URL of a target into conditions.
import { messageOf, StubbedError } from '../errors';
import { plainSpellingFor } from '../text/lookalikes';
import { nearest } from '../text/nearest';
import { stepString, truncate } from '../text/quote';
import type { Condition } from './condition';
import { canonical, queryPairs, readable } from './percent';
import { slipInHost, slipInParameter, slipInPath, slipInUrlExpression } from './typing-slips';
import { wildcards } from './wildcards';

export interface UrlPattern {
  /** As the user wrote it, without the method. */
  written: string;
  conditions: Condition[];
  /** Set when the pattern fixes it. */
  scheme?: string;
  /** The one URL that stands for the pattern, when it has no wildcard. */
  sample?: URL;
  /** What every match has in common, for `TargetIndex`. */
  literal: { host: string; path: string; isWholePath: boolean; pairs: string[] };
}

type Parsed = Omit<UrlPattern, 'written'>;

const SCHEMES = ['http', 'https', 'ws', 'wss'];
const ANYWHERE = { host: '', path: '/', isWholePath: false, pairs: [] };

/** `prefix` is the method as written, so that a refusal can show the whole corrected target. */
export function parseUrlPattern(pattern: string | RegExp, prefix = ''): UrlPattern {
  return { written: String(pattern), ...parse(pattern, prefix) };
}

function parse(pattern: string | RegExp, prefix: string): Parsed {
  if (pattern instanceof RegExp) return searchFor(pattern);
  if (pattern.startsWith('~')) return searchFor(compileRegExp(pattern.slice(1)));
  if (pattern === '**') return { conditions: [], literal: ANYWHERE };
  if (pattern.startsWith('**/')) return onAnyHost(`/${pattern}`);
  if (/^\/\/[\w*-]+(\.[\w*-]+)+(:\d+)?(\/|$)/.test(pattern)) return parse(`*:${pattern}`, prefix);
  if (pattern.startsWith('/')) return onAnyHost(pattern);

  const [, written = '', authority = '', rest = ''] = /^([a-z*]+):\/\/([^/\\?#]*)(.*)$/is.exec(pattern) ?? [];
  const scheme = written.toLowerCase();
  const schemeMatches = wildcards(scheme, ':');
  const anyPort = /:\*+$/.test(authority) || authority.endsWith('**');
  const path = rest || (authority.endsWith('**') ? '/**' : '');
  const address = `${SCHEMES.includes(scheme) ? scheme : 'https'}://${authority.replace(/:\*+$/, '')}${path}`;
  if (!authority || !SCHEMES.some(schemeMatches) || !URL.canParse(address)) throw refusal(pattern, prefix);

  const url = new URL(address);
  url.hash = url.username = url.password = '';
  const hostMatches = wildcards(url.hostname, '.');
  const hasPort = ({ port }: URL) => anyPort || port === url.port;
  const shownHost = anyPort ? `${url.hostname}:*` : url.host;
  const below = belowHost(url, path);
  const isExact = !`${scheme}${authority}${url.pathname}`.includes('*');
  return {
    scheme: scheme.includes('*') ? undefined : scheme,
    sample: isExact ? url : undefined,
    literal: { ...below.literal, host: url.hostname.includes('*') ? '' : url.hostname },
    conditions: [
      {
        part: 'scheme',
        wanted: scheme,
        reads: 'address',
        holds: (subject) => schemeMatches(subject.url.protocol.slice(0, -1)),
        difference: (subject) => `the scheme differs: ${subject.url.protocol.slice(0, -1)}, not ${scheme}`,
      },
      {
        part: 'host',
        wanted: shownHost,
        reads: 'address',
        holds: (subject) => hostMatches(subject.url.hostname) && hasPort(subject.url),
        difference: (subject) => `the host differs: ${subject.url.host}, not ${shownHost}`,
        slip: (subject) => (hasPort(subject.url) ? slipInHost(url.hostname, subject.url.hostname) : undefined),
      },
      ...below.conditions,
    ],
  };
}

export function compileRegExp(source: string): RegExp {
  try {
    return new RegExp(source);
  } catch (error) {
    throw new StubbedError(
      `${stepString(`~${source}`)} is not a valid regular expression: ${messageOf(error).replace(/.*: /s, '')}.`,
      'Put a backslash before a character that is meant as itself, such as \\( or \\*.',
    );
  }
}

function searchFor(expression: RegExp): Parsed {
  const condition: Condition = {
    part: 'url',
    wanted: String(expression),
    reads: 'address',
    // Unlike `test`, `search` keeps no position between calls.
    holds: ({ url }) => url.href.search(expression) >= 0,
    difference: () => `the URL does not match ${String(expression)}`,
    slip: ({ url }) => slipInUrlExpression(expression, url.href),
  };
  return { conditions: [condition], literal: ANYWHERE };
}

function onAnyHost(path: string): Parsed {
  return belowHost(new URL(`http://any.invalid${path}`), path);
}

/** `written` is the path and query as the user typed them. */
function belowHost({ pathname, search }: URL, written: string): Parsed {
  const pathMatches = wildcards(pathname, '/', canonical);
  const pairs = queryPairs(search);
  const [start = '', ...afterWildcard] = pathname.split('*');
  const isWholePath = afterWildcard.length === 0;
  const path = canonical(isWholePath ? start : start.slice(0, start.lastIndexOf('/') + 1));
  const pathCondition: Condition = {
    part: 'path',
    wanted: canonical(pathname, '/*'),
    reads: 'address',
    holds: (subject) => pathMatches(subject.path),
    difference: (subject) => `the path differs: ${truncate(subject.url.pathname)}, not ${pathname}`,
    slip: (subject) => slipInPath(written.replace(/[?#].*/s, '') || '/', subject.path),
  };
  return {
    conditions: [pathCondition, ...pairs.map((pair) => hasPair(pair, written.replace(/^[^?]*/, '')))],
    literal: { host: '', path, isWholePath, pairs },
  };
}

function hasPair(pair: string, query: string): Condition {
  const name = pair.slice(0, pair.indexOf('='));
  const valueOf = (text: string) => JSON.stringify(truncate(readable(text.slice(name.length + 1))));
  return {
    part: 'parameter',
    wanted: pair,
    reads: 'address',
    holds: ({ pairs }) => pairs.includes(pair),
    difference({ pairs }) {
      const sent = pairs.filter((other) => other.startsWith(`${name}=`)).map(valueOf);
      if (sent.length === 0) return `the query has no parameter ${readable(name)}`;
      return `the query parameter ${readable(name)} differs: ${sent.join(' and ')}, not ${valueOf(pair)}`;
    },
    slip({ url }) {
      if (/^\*+=$/.test(pair))
        return 'In a query, * is no wildcard. A target with no query matches any, so leave it out.';
      const [key = '', value = ''] = [name, pair.slice(name.length + 1)].map((text) =>
        readable(text).replaceAll('%25', '%'),
      );
      return slipInParameter(key, value, url.searchParams.getAll(key), query);
    },
  };
}

function refusal(pattern: string, prefix: string): StubbedError {
  const corrected = correct(pattern);
  return new StubbedError(
    `The target ${stepString(truncate(prefix + pattern))} can never match a request.`,
    corrected !== undefined && `Did you mean "${prefix}${corrected}"?`,
    'A target is "[METHOD ]URL". The URL starts with http://, https://, ws:// or wss://, with / for that path on any ' +
      'host, or with ~ for a regular expression.',
  );
}

function correct(pattern: string): string | undefined {
  const [, scheme, rest] =
    /^([a-z]+):\/+(.*)$/i.exec(pattern) ?? /^(https?|wss?):?\/*(?<=[:/])(.*)$/i.exec(pattern) ?? [];
  if (scheme) {
    const meant = nearest(scheme, SCHEMES);
    const mended = `${meant}://${rest}`;
    return meant && mended !== pattern && URL.canParse(mended) ? mended : undefined;
  }
  const retyped = plainSpellingFor('')(pattern).replace(/^(["'])(.*)\1$/s, '$2');
  if (retyped !== pattern && /^([/~]|[a-z*]+:\/\/)/.test(retyped)) return retyped;
  if (pattern === '*') return '**';
  if (/^\^|\.[*+]|\\[.dw/]/.test(pattern)) return `~${pattern}`;
  if (/^\*\.\w+$/.test(pattern)) return `/**/${pattern}`;
  if (/^(localhost|[\d.]+)(:\d+)?(\/|$)/.test(pattern)) return `http://${pattern}`;
  if (/^[\w*-]+(\.[\w*-]+)+(:\d+)?([/?]|$)/.test(pattern)) return `https://${pattern}`;
  return /^(\.\/)?[\w-]+(\/|$)/.test(pattern) ? `/${pattern.replace(/^\.\//, '')}` : undefined;
}
