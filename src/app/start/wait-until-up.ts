// Waits for the app's first answer.
import { setTimeout as sleep } from 'node:timers/promises';
import { ignore } from '../../errors';
import { answers, isListening } from './app-address';

const POLL_MS = 25;
const RETRY_MS = 250;
/** A real page would call the app's services before any stub exists, and the app might cache the failure. */
const UNKNOWN_PATH = 'cucumber-stubbed-asks-if-the-app-is-up';

/** How far the app has come. */
export type Progress = 'not listening' | 'listening' | 'answered';

interface Wait {
  /** How far it must come. */
  goal: Exclude<Progress, 'not listening'>;
  timeout: number;
  /** Resolves if the app ends. */
  exited?: Promise<unknown>;
}

/** Resolves once the app has reached the goal, has ended, or has used up its time. */
export async function waitUntilUp(url: URL, { goal, timeout, exited }: Wait): Promise<Progress> {
  const over = new AbortController();
  const { signal } = over;
  const timer = setTimeout(() => over.abort(), timeout);
  void exited?.then(() => over.abort());
  const pause = (ms: number) => sleep(ms, undefined, { signal });
  const ask = async (address: URL, after: number) => {
    await pause(after);
    while (!(await answers(address, signal))) await pause(RETRY_MS);
  };

  let progress: Progress = 'not listening';
  const advance = async () => {
    while (!(await isListening(url, signal))) await pause(POLL_MS);
    progress = 'listening';
    if (goal === 'listening') return;
    // Some servers never answer a path that they do not know.
    await Promise.any([ask(new URL(UNKNOWN_PATH, url), 0), ask(url, Math.min(timeout / 2, 5000))]);
    progress = 'answered';
  };
  await advance().catch(ignore);
  clearTimeout(timer);
  over.abort();
  return progress;
}
