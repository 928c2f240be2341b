// `startProxy`, for use without Cucumber.
import { resolveOptions } from '../options/resolve';
import type { Options } from '../options/schema';
import { ProxyCore } from './proxy-core';
import { StubProxy } from './stub-proxy';

/** Starts a proxy that needs neither Cucumber nor a browser. */
export async function startProxy(options: Options = {}): Promise<StubProxy> {
  const { env } = process;
  const core = new ProxyCore(resolveOptions([options], env), { cwd: process.cwd(), env });
  await core.load();
  await core.listener.listen();
  return new StubProxy(core);
}
