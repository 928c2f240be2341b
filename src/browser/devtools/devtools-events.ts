// A DevTools target's console, errors and dialogs as events of the tab.
import type { TabEvent } from '../tab';
import { ignore } from '../../errors';
import type { DevToolsSession } from './devtools-session';
import { consoleText, exceptionText } from './devtools-values';

/** Reports a target's console, errors and dialogs. */
export function forwardEvents(session: DevToolsSession, report: (event: TabEvent) => void): void {
  session.on('Runtime.consoleAPICalled', ({ type, args }) =>
    report({ type: 'console', level: type === 'warning' ? 'warn' : type, text: consoleText(args) }),
  );
  session.on('Runtime.exceptionThrown', ({ exceptionDetails }) =>
    report({ type: 'error', text: exceptionText(exceptionDetails) }),
  );
  session.on('Page.javascriptDialogOpening', ({ type: kind, message, defaultPrompt: defaultText = '' }) => {
    const answer = (accept: boolean, promptText = defaultText) =>
      session.send('Page.handleJavaScriptDialog', { accept, promptText }).catch(ignore);
    report({ type: 'dialog', dialog: { kind, message, defaultText, answer } });
  });
}
