// What the ways of starting a browser have in common.
import type { Session } from 'selenium-webdriver';
import type { Executor } from 'selenium-webdriver/lib/command';
import { StubbedError } from '../../errors';
import { withinOrFail } from '../../util/time-outs';
import type { LaunchPlan } from '../browser';
import type { Channel } from '../channel';
import type { BrowserContext, BrowserProtocol } from '../context';
import { browserEnv } from './browser-env';
import { confinementOf } from './confinement';
import type { FoundBrowser } from './find-browser';
import type { BrowserName } from './install-paths';
import { ASK_DOCTOR } from './launch-failure';
import { START_TIMEOUT, Workspace } from './workspace';

/** The tab answers dialogs, so WebDriver must not. */
export const DIALOGS_LEFT_OPEN = { default: 'ignore', beforeUnload: 'ignore' };

/** How often a start that drags on is examined for a cause. */
const DIAGNOSIS_INTERVAL = 1500;

export interface DriverSession {
  executor: Executor;
  session: Session;
}

/** What a launcher is lent by the browser that it starts. */
export interface Lifetime {
  /** Registers what to undo at the close, or when the launch fails. The last registered runs first. */
  onClose(undo: () => unknown): void;
  /** Reports that the browser has gone. */
  lose(reason: string): void;
}

/** A running browser. */
export interface Launched {
  name: BrowserName;
  protocol: BrowserProtocol;
  /** A temporary folder that both the browser and this process can see. A browser on a Grid has none. */
  folder?: string;
  /** Its WebDriver session. It is asked for at most once, and only if someone uses the driver. */
  driverSession(): Promise<DriverSession>;
  /** Rejects if it can see why the browser will never open a window. */
  diagnose?: () => Promise<void>;
}

/** Starts one particular browser. */
export type Launcher = (lifetime: Lifetime) => Promise<Launched>;

/** A workspace that the browser can see, and that is closed with it. */
export function openWorkspace({ binary }: FoundBrowser, plan: LaunchPlan, lifetime: Lifetime): Workspace {
  const parent = confinementOf(binary, plan.env)?.sharedFolder;
  const workspace = new Workspace(plan.env, (reason) => lifetime.lose(reason), parent);
  workspace.env = browserEnv(plan, workspace.folder);
  lifetime.onClose(() => workspace.close());
  return workspace;
}

/** Ties the browser's life to the channel's. */
export function tieToChannel(channel: Channel, lifetime: Lifetime): Channel {
  channel.onClose = () => lifetime.lose('the connection to it closed');
  lifetime.onClose(() => channel.close());
  return channel;
}

/**
 * Waits for a part of the start. While it drags on, `diagnose` is called now and then, and ends the wait by throwing.
 * `lateness` opens the message for when the time is up.
 */
export async function diagnosedIfSlow<T>(
  work: Promise<T>,
  lateness: string,
  diagnose?: () => Promise<void> | void,
): Promise<T> {
  let timer: NodeJS.Timeout | undefined;
  const diagnosed = new Promise<never>((_, reject) => {
    timer = setInterval(() => void Promise.resolve().then(diagnose).catch(reject), DIAGNOSIS_INTERVAL);
  });
  const late = () => new StubbedError(`${lateness} in ${START_TIMEOUT / 1000} s.`, ASK_DOCTOR);
  try {
    return await withinOrFail(START_TIMEOUT, Promise.race([work, diagnosed]), late);
  } finally {
    clearInterval(timer);
  }
}

/** Opens a new browser's first window, which is the first proof that it can be driven. */
export function openFirstContext({ protocol, diagnose }: Launched, downloadFolder?: string): Promise<BrowserContext> {
  return diagnosedIfSlow(protocol.openContext(downloadFolder), 'The browser started, but opened no window', diagnose);
}
