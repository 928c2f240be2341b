// The two things for which requests are paused in the browser: login prompts, and the icon of a tab.
import { ignore } from '../../errors';
import type { Logins } from '../logins';
import type { DevToolsSession } from './devtools-session';

const intercepted = new WeakSet<DevToolsSession>();

/**
 * Answers or cancels login prompts, which would hold their requests for ever, and refuses the tab strip's request for
 * an icon, which comes at no set time and looks like any image to the proxy. The headless shell has neither prompts
 * nor a tab strip, so it needs this only once there is a login.
 */
export async function interceptRequests(session: DevToolsSession, logins: Logins): Promise<void> {
  if (intercepted.has(session)) return;
  intercepted.add(session);
  session.on('Fetch.requestPaused', ({ requestId, request, resourceType }) => {
    const answer =
      resourceType === 'Other' && request.headers.Accept?.startsWith('image/')
        ? session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' })
        : session.send('Fetch.continueRequest', { requestId });
    answer.catch(ignore);
  });
  session.on('Fetch.authRequired', ({ requestId, request, authChallenge }) => {
    const login = authChallenge.source === 'Proxy' ? undefined : logins.answer(requestId, request.url);
    const authChallengeResponse = { response: login ? 'ProvideCredentials' : 'CancelAuth', ...login } as const;
    session.send('Fetch.continueWithAuth', { requestId, authChallengeResponse }).catch(ignore);
  });
  // A challenge is reported only for a request that was paused.
  await session.send('Fetch.enable', { handleAuthRequests: true });
}
