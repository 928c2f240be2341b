// The environment that sends a process's requests to the proxy, and makes it trust the proxy's CA.
import fs from 'node:fs';
import path from 'node:path';
import tls from 'node:tls';
import type * as Esbuild from 'esbuild';
import { PACKAGE_ROOT } from '../../package-root';
import { type PreloadSettings, SETTINGS_VARIABLE } from '../preload/handover';

const PROXY_VARIABLES = ['HTTP_PROXY', 'HTTPS_PROXY', 'ALL_PROXY'];
/** Each names a file that replaces a client's usual CAs: OpenSSL's, Python's requests, curl's, AWS's and Deno's. */
const CA_VARIABLES = ['SSL_CERT_FILE', 'REQUESTS_CA_BUNDLE', 'CURL_CA_BUNDLE', 'AWS_CA_BUNDLE', 'DENO_CERT'];
const SYSTEM_CAS = ['/etc/ssl/certs/ca-certificates.crt', '/etc/pki/tls/certs/ca-bundle.crt', '/etc/ssl/cert.pem'];

/** Adds to `env`. The files that it names are written into `folder`. */
export function proxyEnvironment(env: NodeJS.ProcessEnv, proxy: PreloadSettings, folder: string): NodeJS.ProcessEnv {
  const write = (name: string, certificates: string[]) => {
    const file = path.join(folder, name);
    fs.writeFileSync(file, [...certificates, proxy.certificate].join('\n'));
    return file;
  };
  // What was trusted before still is, since a database's connection does not pass the proxy.
  const system = readAll(SYSTEM_CAS).slice(0, 1);
  const own = readAll(CA_VARIABLES.map((name) => env[name]));
  const bundle = write('trusted.pem', [...(system.length > 0 ? system : tls.rootCertificates), ...own]);
  const inBothCases = (names: string[], value: string) =>
    names.flatMap((name) => [[name, value] as const, [name.toLowerCase(), value] as const]);
  const preload = `--require ${JSON.stringify(preloadFile(folder))}`;
  return {
    ...env,
    ...Object.fromEntries([
      ...inBothCases(PROXY_VARIABLES, `http://127.0.0.1:${proxy.port}`),
      ...inBothCases(['NO_PROXY'], proxy.noProxy.join(',')),
      ...CA_VARIABLES.map((name) => [name, bundle] as const),
    ]),
    NODE_EXTRA_CA_CERTS: write('extra.pem', readAll([env.NODE_EXTRA_CA_CERTS])),
    NODE_OPTIONS: [preload, env.NODE_OPTIONS].filter(Boolean).join(' '),
    [SETTINGS_VARIABLE]: JSON.stringify(proxy),
    // Or `npm run` would be named among the app's blocked requests.
    npm_config_update_notifier: 'false',
  };
}

function readAll(files: (string | undefined)[]): string[] {
  return [...new Set(files)].flatMap((file) => (file && fs.existsSync(file) ? [fs.readFileSync(file, 'utf8')] : []));
}

/** A run from the TypeScript source has no build, and compiles the preload now. */
function preloadFile(folder: string): string {
  const source = 'src/app/preload/app-preload';
  if (!__filename.endsWith('.ts')) return path.join(PACKAGE_ROOT, 'dist', `${source}.js`);
  const outfile = path.join(folder, 'app-preload.cjs');
  const { buildSync } = require('esbuild') as typeof Esbuild;
  buildSync({ entryPoints: [path.join(PACKAGE_ROOT, `${source}.ts`)], bundle: true, platform: 'node', outfile });
  return outfile;
}
