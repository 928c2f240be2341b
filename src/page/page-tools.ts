// What every action needs of the scenario's page.
import type { PageContext } from './page-context';
import type { PageLog } from './page-log';
import type { WaitLoop } from './waiting/wait-loop';

export interface PageTools {
  context: PageContext;
  log: PageLog;
  loop: WaitLoop;
}
