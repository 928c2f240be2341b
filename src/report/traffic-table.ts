// The table of a failed scenario's requests.

import type { ProxiedRequest } from '../proxy/traffic/proxied-request';

const WIDEST_URL = 60;

/** One aligned row for each request. Those that went wrong are marked. */
export function trafficTable(requests: readonly ProxiedRequest[], redact: (text: string) => string): string {
  const rows = requests.map((request) => {
    const { method, url, status, parked, fault, answeredBy } = request;
    const isBlocked = answeredBy?.kind === 'blocked';
    const who =
      answeredBy?.kind === 'preflight' ? 'the library' : [answeredBy?.kind, answeredBy?.declaredAt ?? answeredBy?.name];
    return [
      isBlocked || fault ? '!' : '',
      method,
      shorten(redact(url.href)),
      isBlocked ? '-' : String(status ?? parked ?? '-'),
      redact(
        [isBlocked ? 'BLOCKED' : who, fault && `(${fault})`, request.fromServer && '(made by the server)']
          .flat()
          .filter(Boolean)
          .join(' '),
      ),
    ];
  });
  const head = ['', 'Method', 'URL', 'Status', 'Answered by'];
  const widths = head.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]?.length ?? 0)));
  const rule = head.map((title, column) => (title ? '─'.repeat(widths[column] ?? 0) : ''));
  return [head, rule, ...rows]
    .map((row) =>
      row
        .map((cell, column) => cell.padEnd(widths[column] ?? 0))
        .join('  ')
        .trimEnd(),
    )
    .join('\n');
}

function shorten(url: string): string {
  return url.length <= WIDEST_URL ? url : `${url.slice(0, WIDEST_URL - 1)}…`;
}
