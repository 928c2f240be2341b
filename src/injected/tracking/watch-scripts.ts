// Sets up all the watching that documents and workers share.
import { replaceClocks } from './page-time';
import { watchRetries } from './retries';
import { watchApis } from './watch-apis';
import { watchConnections } from './watch-connections';
import { watchCookies } from './watch-cookies';
import { watchMessages } from './watch-messages';
import { watchPromises } from './watch-promises';
import { watchRequests } from './watch-requests';
import { watchStreams } from './watch-streams';
import { watchTimers } from './watch-timers';

export function watchScripts(): void {
  replaceClocks();
  watchTimers();
  watchRequests();
  watchConnections();
  watchRetries();
  watchPromises();
  watchStreams();
  watchApis();
  watchCookies();
  watchMessages();
}
