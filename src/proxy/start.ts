import { resolveOptions } from '../options/resolve';
import type { Options } from '../options/schema';
import { Engine } from './engine';
import { StubProxy } from './stub-proxy';

/** Starts a proxy that needs neither Cucumber nor a browser. */
export async function startProxy(options: Options = {}): Promise<StubProxy> {
  const { env } = process;
  const engine = new Engine(resolveOptions([options], env), { cwd: process.cwd(), env });
  await engine.load();
  await engine.listener.listen();
  return new StubProxy(engine);
}
