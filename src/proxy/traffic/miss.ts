// The message for a request that nothing answered.
import { indent } from '../../errors';
import { accepts } from '../../http/headers';
import type { FromServer } from '../../http/messages';
import { isUnrelated, lowest, remoteness } from '../../matching/closest';
import type { Subject } from '../../matching/subject';
import type { Target } from '../../matching/target';
import { callbackParameter } from '../../stubs/jsonp';
import type { DeclaredStub } from '../../stubs/stub-table';
import { stepString, truncate } from '../../text/quote';
import { isNavigation } from '../server/incoming';

export interface Miss {
  subject: Subject;
  hints: string[];
  fromServer?: FromServer;
  stepToAdd?: string;
}

/** Says what was asked for, what nearly answered it, and how to stub it. */
export function explainMiss(
  { subject, hints, stepToAdd }: Miss,
  stubs: readonly DeclaredStub[],
  remotes: ReadonlyMap<string, Target>,
): string {
  const body = subject.upload.bytes.length > 0 && truncate(subject.text.replace(/\p{Cc}+/gu, ' '));
  return [
    indent(`${subject.method} ${truncate(subject.url.href, 2000)}`),
    body && indent(body),
    ...new Set(hints),
    closestStub(subject, stubs, hints.length > 0),
    'To stub it:',
    indent(`Given ${stepToAdd ?? stepFor(subject, remotes)}`),
  ]
    .filter(Boolean)
    .join('\n');
}

function closestStub(subject: Subject, stubs: readonly DeclaredStub[], hasHints: boolean): string | undefined {
  const candidates = stubs.filter(({ target, site }) => {
    // One that matches and did not answer has left a hint, unless it came too late.
    if (target.matches(subject)) return !hasHints;
    if (isUnrelated(target, subject)) return false;
    return !site || isNavigation(subject.headers) || target.pattern.literal.host === subject.url.hostname;
  });
  // A site's path fits every request, which does not make it close.
  const stub = lowest(candidates, ({ target, site }) => remoteness(target, subject) + (site ? 2 : 0));
  if (!stub) return undefined;
  const differences = stub.target.differences(subject);
  const late = 'it matches, but was declared after the request was made; move its step up';
  return `Closest stub (${stub.declaredAt}): ${stub.name}\n${indent(differences.join('\n') || late)}`;
}

function stepFor(subject: Subject, remotes: ReadonlyMap<string, Target>): string {
  const { method, url, headers, isWebSocket } = subject;
  const remote = [...remotes].find(([, target]) => target.matches(subject))?.[0];
  const address = `${isWebSocket ? '' : `${method} `}${url.origin}${url.pathname}`;
  const target = remote ? `the remote ${remote}` : stepString(address);
  if (isWebSocket) return `${target} accepts WebSocket connections`;
  if (accepts(headers, 'text/event-stream')) return `${target} is an event stream`;
  const name = /[\w.-]*\w(?=\/?$)/.exec(url.pathname.slice(-80))?.[0] ?? 'index';
  const file = (extension: string) => stepString(/\.[a-z]\w*$/i.test(name) ? name : `${name}.${extension}`);
  if (callbackParameter(url))
    return `${target} returns JSONP fixture ${stepString(`${name.replace(/\..*/, '')}.json`)}`;
  return `${target} returns fixture ${file(isNavigation(headers) ? 'html' : 'json')}`;
}
