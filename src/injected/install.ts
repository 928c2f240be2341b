// The entry point of the script that runs in every document, before the page's first script.
import * as commands from './commands';
import { watchListeners } from './dom/listeners';
import { watchShadowRoots } from './dom/shadow-roots';
import { openOutbox } from './outbox';
import { watchDom } from './tracking/dom-changes';
import { hearFlushes } from './tracking/frame-messages';
import { watchNotifications } from './tracking/notifications';
import { watchRefresh } from './tracking/refresh';
import { watchShownText } from './tracking/shown-text';
import { watchEvents } from './tracking/watch-events';
import { watchNavigation } from './tracking/watch-navigation';
import { watchScripts } from './tracking/watch-scripts';
import { watchScrolling } from './tracking/watch-scrolling';

/** Leaves the commands under a symbol on the documents' prototype, where no list of the page's globals shows them. */
export function install(key: symbol, channel: (data: string) => void): void {
  openOutbox(channel);
  hearFlushes();
  watchScripts();
  watchRefresh();
  watchNavigation();
  watchScrolling();
  watchEvents();
  watchListeners();
  watchShadowRoots();
  watchDom();
  watchShownText();
  watchNotifications();
  Object.defineProperty(Document.prototype, key, { value: commands });
}
