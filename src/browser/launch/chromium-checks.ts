// Faults of a Chromium that has started, which would otherwise show as a hang or as misleading failures later on.
import fs from 'node:fs';
import path from 'node:path';
import type { Protocol } from 'devtools-protocol';
import { ignore, messageOf, StubbedError } from '../../errors';
import { Channel } from '../channel';
import { POLICY_REMEDY, profileNotSeen } from './launch-failure';

/** The oldest major version of Chromium, Chrome and Edge on which the example features have passed. */
const OLDEST_CHROMIUM = 123;

/** Refuses a browser that is too old. `version` is text such as `Chrome/140.0.7339.80`; anything else passes. */
export function checkChromiumVersion(browser: string, version: unknown): void {
  const major = Number(/(\d+)\./.exec(String(version))?.[1]);
  if (!(major < OLDEST_CHROMIUM)) return;
  throw new StubbedError(
    `${browser} is too old: it is version ${major}, and ${OLDEST_CHROMIUM} or later is needed.`,
    'Update it, or set browser.binary to a newer one.',
  );
}

/** The DevTools address that Chromium has noted in its profile, or `undefined` if it has not. */
function notedAddress(profile: string): string | undefined {
  const file = path.join(profile, 'DevToolsActivePort');
  const [port, route] = fs.existsSync(file) ? fs.readFileSync(file, 'utf8').split('\n') : [];
  return route ? `ws://127.0.0.1:${port}${route}` : undefined;
}

/** Refuses a listening browser that has not found its profile: without its preferences, it blocks some cookies. */
export function checkProfileIsUsed(binary: string, profile: string): void {
  if (!notedAddress(profile)) throw profileNotSeen(binary, profile);
}

/** The error that names the policy, if `error` is Chromium's refusal to be driven, plain or as chromedriver quotes it. */
export function policyFailure(binary: string, error: unknown): StubbedError | undefined {
  if (!/^Not allowed$|"message":"Not allowed"/.test(messageOf(error))) return undefined;
  return new StubbedError(
    `${binary} cannot start: the company policy DeveloperToolsAvailability forbids driving its pages.`,
    POLICY_REMEDY,
  );
}

/** Refuses a browser that lets no program into its pages. It reports that only when it is asked outright. */
export async function checkPagesMayBeDriven(binary: string, profile: string): Promise<void> {
  const address = notedAddress(profile);
  const channel = address && (await Channel.open(address).catch(ignore));
  if (!channel) return;
  try {
    const { targetInfos } = (await channel.send('Target.getTargets')) as Protocol.Target.GetTargetsResponse;
    const page = targetInfos.find(({ type }) => type === 'page');
    if (page && !page.attached) await channel.send('Target.attachToTarget', { targetId: page.targetId, flatten: true });
  } catch (error) {
    const failure = policyFailure(binary, error);
    if (failure) throw failure;
  } finally {
    channel.close();
  }
}
