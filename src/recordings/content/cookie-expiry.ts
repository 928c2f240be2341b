// Keeps a recorded cookie from expiring.

const YEAR = 365 * 24 * 3600;

/** Turns `Expires` into `Max-Age`, so that a cookie that was valid when it was recorded is valid when it is replayed. */
export function withRelativeExpiry(cookie: string, setAt: number): string {
  const [attribute, date = ''] = /;\s*expires=([^;]*)/i.exec(cookie) ?? [];
  const seconds = (Date.parse(date) - setAt) / 1000;
  if (attribute === undefined || !(seconds > 0 && seconds < 15 * YEAR)) return cookie;
  // Whole minutes hide the second that may tick between a server's two readings of its clock.
  const lifetime = `; Max-Age=${Math.max(Math.round(seconds / 60), 1) * 60}`;
  return cookie.replace(attribute, /;\s*max-age=/i.test(cookie) ? '' : lifetime);
}

/** The cookie without its lifetime, unless that deletes it. */
export function withoutExpiry(cookie: string): string {
  return cookie.replace(/;\s*(expires=[^;]*|max-age=[1-9]\d*)/gi, '');
}
