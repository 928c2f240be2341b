// The part of `doctor` that tries the option `app`.
import { AppUnderTest } from '../app/app-under-test';
import type { AppSettings, Settings } from '../options/schema';
import { type Environment, ProxyCore } from '../proxy/proxy-core';
import { buildOnce } from '../session/build';

/** Builds, starts and ends the app as a run would. Says how that went, or throws the run's error. */
export async function tryApp(settings: Settings, appSettings: AppSettings, environment: Environment): Promise<string> {
  const core = new ProxyCore(
    { ...settings, log: undefined, proxy: { ...settings.proxy, caFile: undefined } },
    environment,
  );
  const app = new AppUnderTest(core, appSettings, undefined);
  try {
    if (settings.build) await buildOnce(settings.build, settings.buildTimeout, environment);
    const began = performance.now();
    const { origin } = await app.prepare(false);
    return `answered at ${origin} after ${((performance.now() - began) / 1000).toFixed(1)} s`;
  } finally {
    await app.close();
  }
}
