import { ignore } from '../../errors';
import type { DevToolsSession } from './devtools-session';

/**
 * Keeps a full browser's own interface out of the page's traffic, so that a scenario ends as on the headless shell,
 * which has none. The tab strip's request for an icon comes at no set time and looks like any image to the proxy, and
 * a login prompt would hold its request for ever.
 */
export function silenceInterface(session: DevToolsSession): Promise<void> {
  session.on('Fetch.requestPaused', ({ requestId, request, resourceType }) => {
    const answer =
      resourceType === 'Other' && request.headers.Accept?.startsWith('image/')
        ? session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' })
        : session.send('Fetch.continueRequest', { requestId });
    answer.catch(ignore);
  });
  session.on('Fetch.authRequired', ({ requestId }) => {
    const authChallengeResponse = { response: 'CancelAuth' } as const;
    session.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(ignore);
  });
  // A challenge is reported only for a request that was paused.
  return session.send('Fetch.enable', { handleAuthRequests: true });
}
