// The command `recordings verify`.

import { parseArgs } from 'node:util';
import { indent, messageOf, StubbedError } from '../errors';
import { decompress, gather, NO_BYTES } from '../http/body';
import { headerText } from '../http/headers';
import { WholeUpload } from '../http/upload';
import { parseTarget } from '../matching/target';
import { Dialer } from '../proxy/upstream/dialer';
import { Network } from '../proxy/upstream/network';
import { NetworkFault } from '../proxy/upstream/network-fault';
import { type Entry, isSafeMethod, type RecordedRequest } from '../recordings/entry';
import { groupBy } from '../util/collections';
import { locateArchive, readArchive } from '../recordings/formats/read-archive';
import { RequestParts } from '../recordings/replay/request-parts';
import { Redactor } from '../recordings/redaction/redactor';
import { SecretNames } from '../recordings/redaction/secret-names';
import { drift, type Prepared, prepare } from '../recordings/verify/drift';
import { plural, truncate } from '../text/quote';
import type { Io } from './io';
import { loadProject } from './project';
import { recordingFiles } from './recordings-folder';

type Verdict = 'same' | 'drifted' | 'unreachable' | 'skipped';

interface Check extends Prepared {
  source: string;
  recorded: Entry[];
}

const OPTIONS = {
  unsafe: { type: 'boolean' },
  only: { type: 'string', multiple: true },
  secret: { type: 'string', multiple: true },
} as const;

/** `recordings verify [FILE…] [--only TARGET] [--secret NAME=VALUE] [--unsafe]`: asks the live services again. */
export async function run(args: string[], io: Io): Promise<number> {
  const { values, positionals } = parseArgs({ args, options: OPTIONS, allowPositionals: true });
  const secrets = parseSecrets(values.secret ?? []);
  const only = values.only?.map(parseTarget);
  const { settings } = await loadProject(io);
  const named = positionals.map((name) => ({ name, ...locateArchive(io.cwd, name) }));
  const files =
    named.length > 0 ? named : recordingFiles(io.cwd, settings).map((each) => ({ ...each, billyScope: undefined }));

  const parts = new RequestParts(settings.recordings);
  const checks: Check[] = [];
  for (const { file, name, billyScope } of files) {
    const entries = (await readArchive(file, name, billyScope)).entries
      .filter(({ problem, unfinished }) => !problem && !unfinished)
      .filter(
        ({ request }) => only?.some((target) => target.matchesAddress(request.method, new URL(request.url))) ?? true,
      );
    for (const recorded of groupBy(entries, (entry) => parts.identify(entry)).values()) {
      checks.push({ source: name, recorded, ...prepare((recorded[0] as Entry).request, secrets) });
    }
  }
  const isSent = ({ request }: Check) => values.unsafe === true || isSafeMethod(request.method);
  if (!only) refuseSharedSecrets(checks.filter(isSent));

  const network = new Network(
    new Dialer(settings.proxy, { ...io, isOwnEnd: () => false }),
    settings.proxy.inactivityTimeout,
  );
  const redactor = new Redactor(new SecretNames(settings.recordings.redact)).learn(
    checks.map((check) => ({ ...(check.recorded[0] as Entry), request: check.request })),
  );
  const counts = { same: 0, drifted: 0, unreachable: 0, skipped: 0 };
  for (const check of checks) {
    const [verdict, ...lines]: [Verdict, ...string[]] = isSent(check)
      ? await judge(check, network)
      : ['skipped', 'it may change data; --unsafe sends it'];
    counts[verdict]++;
    if (verdict === 'same') continue;
    const { method, url } = (check.recorded[0] as Entry).request;
    io.stdout.write(
      redactor.text(`${verdict}: ${method} ${truncate(url)} (${check.source})\n${indent(lines.join('\n'))}\n`),
    );
  }
  network.closeConnections();
  const tally = Object.entries(counts).map(([verdict, count]) => `${count} ${verdict}`);
  io.stdout.write(
    `${plural(checks.length, 'request')} in ${plural(files.length, 'recording')}: ${tally.join(', ')}.\n`,
  );
  if (counts.skipped === checks.length) io.stderr.write('Nothing was verified.\n');
  return counts.same > 0 && counts.drifted + counts.unreachable === 0 ? 0 : 1;
}

function parseSecrets(given: string[]): Map<string, string> {
  return new Map(
    given.map((pair) => {
      const [, name, value] = /^([^=\s]+)=(.+)$/.exec(pair) ?? [];
      if (name && value) return [name.toLowerCase(), value];
      throw new StubbedError(
        '--secret takes NAME=VALUE, and neither may be empty.',
        'For example: --secret api_key="$API_KEY"',
      );
    }),
  );
}

/** One service's credentials must not reach another by accident. */
function refuseSharedSecrets(checks: Check[]): void {
  const uses = checks.flatMap(({ filled, request }) =>
    filled.map((name) => ({ name, origin: new URL(request.url).origin })),
  );
  for (const [name, group] of groupBy(uses, (use) => use.name.toLowerCase())) {
    const origins = [...new Set(group.map(({ origin }) => origin))];
    if (origins.length < 2) continue;
    throw new StubbedError(
      `The secret "${name}" would be sent to ${origins.join(' and ')}, so nothing was sent.`,
      `Say where it belongs: --only "${origins[0]}/**"`,
    );
  }
}

async function judge({ request, recorded, lacking }: Check, network: Network): Promise<[Verdict, ...string[]]> {
  let live;
  try {
    live = await ask(request, network);
  } catch (error) {
    return ['unreachable', error instanceof NetworkFault ? error.reason : messageOf(error)];
  }
  const found = drift(recorded, live);
  if (found.length === 0) return ['same'];
  const isRefusal =
    [302, 303, 307, 400, 401, 403].includes(live.status) || (live.status === 404 && lacking.includes('path'));
  if (lacking.length === 0 || !isRefusal) return ['drifted', ...found];
  return [
    'skipped',
    `status ${live.status} without its secrets; add ${lacking.map((name) => `--secret ${name}=…`).join(' ')}`,
  ];
}

async function ask({ method, url, headers, body }: RecordedRequest, network: Network) {
  const controller = new AbortController();
  try {
    const response = await network.send({
      method,
      url: new URL(url),
      // Some services refuse a client with no name.
      headers: {
        'user-agent': 'cucumber-stubbed',
        ...headers,
        ...(body.length > 0 && { 'content-length': String(body.length) }),
      },
      body: new WholeUpload(body),
      exchange: { signal: controller.signal, hints: [], park() {}, touch() {} },
    });
    const bytes = /event-stream/.test(headerText(response.headers, 'content-type') ?? '')
      ? NO_BYTES
      : await gather(response.body);
    const encoding = headerText(response.headers, 'content-encoding');
    return {
      status: response.status,
      body: Buffer.isBuffer(bytes) ? await decompress(bytes, encoding, 'The answer') : NO_BYTES,
    };
  } finally {
    controller.abort();
  }
}
