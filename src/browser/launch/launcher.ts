import type { Session } from 'selenium-webdriver';
import type { Executor } from 'selenium-webdriver/lib/command';
import type { Channel } from '../channel';
import type { BrowserProtocol } from '../context';
import type { BrowserName } from './install-paths';
import { Workspace } from './workspace';

/** The tab answers dialogs, so WebDriver must not. */
export const DIALOGS_LEFT_OPEN = { default: 'ignore', beforeUnload: 'ignore' };

export interface DriverSession {
  executor: Executor;
  session: Session;
}

/** What a launcher is lent by the browser that it starts. */
export interface Lifetime {
  /** Registers what to undo at the close, or when the launch fails. The last registered runs first. */
  onClose(undo: () => unknown): void;
  lose(reason: string): void;
}

/** A running browser. */
export interface Launched {
  name: BrowserName;
  protocol: BrowserProtocol;
  /** Its WebDriver session. It is asked for at most once, and only if someone uses the driver. */
  driverSession(): Promise<DriverSession>;
}

export function openWorkspace(env: NodeJS.ProcessEnv, lifetime: Lifetime): Workspace {
  const workspace = new Workspace(env, (reason) => lifetime.lose(reason));
  lifetime.onClose(() => workspace.close());
  return workspace;
}

/** Ties the browser's life to the channel's. */
export function hold(channel: Channel, lifetime: Lifetime): Channel {
  channel.onClose = () => lifetime.lose('the connection to it closed');
  lifetime.onClose(() => channel.close());
  return channel;
}
