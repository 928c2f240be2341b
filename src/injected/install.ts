// The entry point of the script that runs in every document, before the page's first script.
import * as commands from './commands';
import { watchListeners } from './dom/listeners';
import { watchShadowRoots } from './dom/shadow-roots';
import { openOutbox } from './outbox';
import { watchDom } from './tracking/dom-changes';
import { watchNotifications } from './tracking/notifications';
import { replaceClocks } from './tracking/page-time';
import { watchRetries } from './tracking/retries';
import { watchShownText } from './tracking/shown-text';
import { watchApis } from './tracking/watch-apis';
import { watchEvents } from './tracking/watch-events';
import { watchMessages } from './tracking/watch-messages';
import { watchNavigation } from './tracking/watch-navigation';
import { watchRequests } from './tracking/watch-requests';
import { watchTimers } from './tracking/watch-timers';

/** Leaves the commands under a symbol on the documents' prototype, where no list of the page's globals shows them. */
export function install(key: symbol, channel: (data: string) => void): void {
  openOutbox(channel);
  replaceClocks();
  watchTimers();
  watchRequests();
  watchRetries();
  watchNavigation();
  watchApis();
  watchMessages();
  watchEvents();
  watchListeners();
  watchShadowRoots();
  watchDom();
  watchShownText();
  watchNotifications();
  Object.defineProperty(Document.prototype, key, { value: commands });
}
