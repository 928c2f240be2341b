// The checks on how requests ended: with which answer, or aborted.
import { indent, StubbedError } from '../errors';
import { decompress, NO_BYTES } from '../http/body';
import { headerText, withoutHeaders } from '../http/headers';
import { limits, megabytes } from '../limits';
import { parseRows } from '../matching/rows';
import { Subject } from '../matching/subject';
import type { Row, Target } from '../matching/target';
import type { Check } from '../page/waiting/check';
import type { ProxyCore } from '../proxy/proxy-core';
import type { ProxiedRequest } from '../proxy/traffic/proxied-request';
import { listRequests } from '../proxy/traffic/traffic-summary';
import { stepString } from '../text/quote';
import { noRequest } from './traffic-checks';
import { holdsUnless } from './verdicts';

const ANSWER_ROWS = ['status', 'header NAME', 'json PATH', 'body contains'];
const ANSWERS_SHOWN = 5;

/** `should have answered with:`: one answer must meet all the rows. */
export function hasAnswered({ traffic }: ProxyCore, target: Target, rows: Row[]): Check {
  const conditions = parseRows('An answer', rows, ANSWER_ROWS);
  const readsBody = conditions.some(({ reads }) => reads === 'body');
  /** The differences of the requests that have ended, which cannot change any more. */
  const known = new Map<ProxiedRequest, string[]>();

  async function differencesOf(request: ProxiedRequest): Promise<string[]> {
    const { method, url, status, responseHeaders = {}, responseBody, fault, answeredBy } = request;
    // The proxy's own 502 is not the target's answer.
    if (status === undefined || fault !== undefined || answeredBy?.kind === 'blocked') return ['it got no answer'];
    const headers = { ...responseHeaders, ':status': String(status) };
    const head = new Subject(method, url, headers);
    const bytes = readsBody ? await plainBody(request) : NO_BYTES;
    const whole = new Subject(method, url, withoutHeaders(headers, ['content-encoding']), { bytes });
    const differences = conditions.flatMap((condition) => {
      if (condition.reads === 'body' && !responseBody) return whyNoBody(request);
      const subject = condition.reads === 'body' ? whole : head;
      return condition.holds(subject) ? [] : [condition.difference(subject), condition.slip?.(subject) ?? []].flat();
    });
    return [...new Set(differences)];
  }

  return {
    when: 'presence',
    async probe() {
      const requests = traffic.requests(target);
      if (requests.length === 0) return holdsUnless(true, () => noRequest(traffic, target));
      const misses: [ProxiedRequest, string[]][] = [];
      for (const request of requests) {
        const { isOver } = request;
        const differences = known.get(request) ?? (await differencesOf(request));
        if (differences.length === 0) return { holds: true };
        if (isOver) known.set(request, differences);
        misses.push([request, differences]);
      }
      return holdsUnless(true, () => [
        `Expected ${target.description} to answer so that ${conditions.map(({ text }) => text).join(' and ')}, but:`,
        misses.length > ANSWERS_SHOWN && `  … ${misses.length - ANSWERS_SHOWN} earlier`,
        ...misses
          .slice(-ANSWERS_SHOWN)
          .flatMap(([request, lines]) => [listRequests([request]), indent(indent(lines.join('\n')))]),
      ]);
    },
  };
}

async function plainBody({ url, responseHeaders = {}, responseBody = NO_BYTES }: ProxiedRequest): Promise<Buffer> {
  const encoding = headerText(responseHeaders, 'content-encoding');
  // Browsers offer it to every secure server, and Node 20 cannot undo it.
  if (encoding === 'zstd' && responseBody.length > 0) {
    throw new StubbedError(
      `The answer to ${url.href} is compressed with zstd, which cannot be read. Ask its server for gzip first:`,
      `  Given ${stepString(url.origin + url.pathname)} passes through with changes:`,
      '    | request header Accept-Encoding | gzip |',
    );
  }
  return decompress(responseBody, encoding, `The answer to ${url.href}`);
}

function whyNoBody({ isOver, wasAborted }: ProxiedRequest): string {
  if (!isOver || wasAborted) return 'its body has not been sent to its end';
  const kept = `${megabytes(limits.loggedStream)} an answer and ${megabytes(limits.loggedBytes / 2)} in all`;
  return `its body cannot be checked: the log keeps up to ${kept}`;
}

/** `should have been aborted`: the page gave up a request before all of its answer had been sent. */
export function wasAborted({ traffic }: ProxyCore, target: Target): Check {
  const message = (requests: ProxiedRequest[]) => {
    if (requests.length === 0) {
      return [
        ...noRequest(traffic, target, 'an aborted request'),
        'A request that is aborted at once never leaves the browser.',
      ];
    }
    const wereAnswered = requests.every(({ isOver }) => isOver);
    return [
      `Expected the page to abort a request to ${target.description}, but it did not:`,
      listRequests(requests),
      wereAnswered && 'Only a request that is still open can be aborted. To keep it open, declare it "is held" first.',
    ];
  };
  return {
    when: 'presence',
    probe() {
      const requests = traffic.requests(target);
      return holdsUnless(!requests.some((request) => request.wasAborted), () => message(requests));
    },
  };
}
