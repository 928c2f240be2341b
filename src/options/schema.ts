// Every option, with its type and default.

import * as v from 'valibot';
import { browserSchema } from '../browser/browser-options';
import type { TargetInput } from '../matching/target';
import { recordingsSchema } from '../recordings/recording-options';
import type { RequestHook } from '../stubs/stub-types';

const duration = v.pipe(v.number(), v.minValue(1, 'at least 1 ms'), v.maxValue(2 ** 31 - 1, 'at most 2147483647 ms'));
const target = v.custom<TargetInput>((value) => Boolean(value) && !Array.isArray(value), 'a target');
const webAddress = v.pipe(
  v.string(),
  v.check((text) => /^https?:\/\//i.test(text) && URL.canParse(text), 'a URL that starts with http:// or https://'),
);
const isFunction = (value: unknown) => typeof value === 'function';
const ATTRIBUTE = 'the name of an attribute, such as "data-cy", or a list of them';
const attribute = v.pipe(v.string(), v.regex(/^[^\s"'>/=[\]]+$/, ATTRIBUTE));
const PORT = 'a port from 0 to 65535';

const proxySchema = v.strictObject({
  host: v.optional(v.pipe(v.string(), v.nonEmpty('an address, such as "0.0.0.0"')), '127.0.0.1'),
  port: v.optional(v.pipe(v.number(), v.integer(PORT), v.minValue(0, PORT), v.maxValue(65535, PORT)), 0),
  advertisedHost: v.optional(v.string()),
  clients: v.optional(v.array(v.string()), []),
  upstream: v.optional(webAddress),
  noProxy: v.optional(v.array(v.string()), []),
  target: v.optional(webAddress),
  connectTimeout: v.optional(duration, 5000),
  inactivityTimeout: v.optional(duration, 10_000),
  verifyTls: v.optional(v.boolean(), true),
  extraCas: v.optional(v.array(v.string()), []),
  caFile: v.optional(v.string()),
});

const appSchema = v.pipe(
  v.strictObject({
    command: v.optional(v.pipe(v.string(), v.trim(), v.nonEmpty('a command, such as "npm run dev"'))),
    url: v.optional(
      v.pipe(
        v.string(),
        v.check((text) => v.is(webAddress, text.replaceAll('{port}', '1')), 'a URL such as "http://localhost:3000"'),
      ),
    ),
    cwd: v.optional(v.string()),
    env: v.optional(v.record(v.string(), v.optional(v.union([v.string(), v.number(), v.boolean()], 'text'))), {}),
    timeout: v.optional(duration, 60_000),
    stubbed: v.optional(v.boolean(), true),
  }),
  v.forward(
    v.check(
      ({ command, url }) => command !== undefined || url?.includes('{port}') === false,
      'a command, such as "npm run dev", unless "app.url" names an app that is running',
    ),
    ['command'],
  ),
);

export const optionsSchema = v.strictObject({
  fixtures: v.optional(v.string(), 'fixtures'),
  remotes: v.optional(v.record(v.string(), target), {}),
  baseUrl: v.optional(webAddress),
  unstubbed: v.optional(v.picklist(['fail', 'block', 'pass']), 'fail'),
  allow: v.optional(v.array(target), []),
  timeout: v.optional(duration, 5000),
  clock: v.optional(v.picklist(['skip', 'real']), 'skip'),
  testId: v.optional(v.union([attribute, v.pipe(v.array(attribute), v.nonEmpty(ATTRIBUTE))], ATTRIBUTE)),
  cors: v.optional(v.boolean(), true),
  build: v.optional(v.string()),
  buildTimeout: v.optional(duration, 600_000),
  app: v.optional(appSchema),
  log: v.optional(v.union([v.string(), v.custom<(line: string) => void>(isFunction)], 'a file name or a function')),
  beforeRequest: v.optional(v.custom<RequestHook>(isFunction, 'a function, given to configure()')),
  browser: v.optional(browserSchema, {}),
  proxy: v.optional(proxySchema, {}),
  recordings: v.optional(recordingsSchema, {}),
});

/** What `worldParameters.stubbed`, `configure` and `startProxy` take. */
export type Options = v.InferInput<typeof optionsSchema>;

/** The option `app`, with its defaults. */
export type AppSettings = v.InferOutput<typeof appSchema>;

/** The options with their defaults. */
export type Settings = v.InferOutput<typeof optionsSchema>;
