import { ignore } from '../waiting';
import type { Session } from './session';

/**
 * Keeps the browser from fetching a page's icon for its tab strip. That request comes at no set time and looks like
 * any image to the proxy, so it would fail a scenario now and then, and never on the headless shell, which makes none.
 */
export function refuseIcons(session: Session): Promise<void> {
  session.on('Fetch.requestPaused', ({ requestId, request }) => {
    // The page's own images are of the type Image.
    const answer = request.headers.Accept?.startsWith('image/')
      ? session.send('Fetch.failRequest', { requestId, errorReason: 'BlockedByClient' })
      : session.send('Fetch.continueRequest', { requestId });
    answer.catch(ignore);
  });
  return session.send('Fetch.enable', { patterns: [{ resourceType: 'Other' }] });
}
