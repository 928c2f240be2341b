import { createLedger } from './in-page/ledger';
import type { Watcher } from './in-page/types';
import { watchApis } from './in-page/watch-apis';
import { watchEvents } from './in-page/watch-events';
import { watchMessages } from './in-page/watch-messages';
import { watchRequests } from './in-page/watch-requests';
import { watchTimers } from './in-page/watch-timers';
import { installWatcher } from './in-page/watcher';
import { callback, Script, script } from './script';

const KEY = 'cucumber-stubbed';

/** The current document's watcher. */
export const WATCHER = new Script<Watcher>(`document[Symbol.for('${KEY}')]`);

/** The function that watches each document from before its first script. */
export function preloadSource(): string {
  const send = new Script<(data: string) => void>('send');
  const watches = [watchTimers, watchRequests, watchApis, watchMessages, watchEvents].map(callback);
  return `(send) => ${script(installWatcher, KEY, send, callback(createLedger), ...watches).source}`;
}
