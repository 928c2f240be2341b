// The entry point of the script that runs in every document, before the page's first script.
import * as commands from './commands';
import { openOutbox } from './outbox';
import { watchApis } from './tracking/watch-apis';
import { watchEvents } from './tracking/watch-events';
import { watchMessages } from './tracking/watch-messages';
import { watchRequests } from './tracking/watch-requests';
import { watchTimers } from './tracking/watch-timers';

/** Leaves the commands under a symbol on the documents' prototype, where no list of the page's globals shows them. */
export function install(key: symbol, channel: (data: string) => void): void {
  openOutbox(channel);
  watchTimers();
  watchRequests();
  watchApis();
  watchMessages();
  watchEvents();
  Object.defineProperty(Document.prototype, key, { value: commands });
}
