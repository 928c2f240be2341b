// JSON Web Tokens: the worthless stand-in that is saved for one, and how that is made fit for a later run.

import { isRecord, tryParseJson } from '../../text/json';

export const JWT = /(?<![\w-])eyJ[\w-]{8,20000}\.eyJ[\w-]{2,20000}\.[\w-]{8,20000}/g;
export const STAND_IN_JWT = /eyJ[\w-]{8,200}\.eyJ[\w-]{2,20000}\._REDACTED_ISSUED_\d+_/g;

const OF_ONE_TOKEN = ['iat', 'nbf', 'jti', 'auth_time', 'at_hash', 'c_hash', 's_hash', 'sid', 'session_state'];
const YEAR_2100 = 4102444800;

const encode = (json: string) => Buffer.from(json).toString('base64url');
const decode = (part = '') => Buffer.from(part, 'base64url').toString();

function readPart(part?: string): Record<string, unknown> | undefined {
  const data = tryParseJson(decode(part));
  return isRecord(data) ? data : undefined;
}

/**
 * Pages read the claims of a token, so its stand-in keeps them, but for those that differ each time. It has the
 * placeholder for a signature, which makes it worthless. Its header notes how many seconds the token was to last.
 */
export function standInForJwt(
  token: string,
  placeholder: string,
  redact: (json: string) => string,
): string | undefined {
  if (token.match(JWT)?.[0] !== token) return undefined;
  const [head, claims] = token.split('.', 2).map(readPart);
  if (!claims) return undefined;
  const lasting = Object.entries(claims)
    .filter(([name]) => !OF_ONE_TOKEN.includes(name))
    .map(([name, value]) => [name, name === 'exp' ? YEAR_2100 : value]);
  const alg = /^\w{1,20}$/.exec(String(head?.alg))?.[0] ?? 'HS256';
  const seconds = Number(claims.exp) - Number(claims.iat);
  // A service may read its clock twice, and a second may tick in between.
  const lifetime = seconds > 0 ? (seconds > 50 ? Math.round(seconds / 10) * 10 : seconds) : undefined;
  const payload = redact(JSON.stringify(Object.fromEntries(lasting)));
  return `${encode(JSON.stringify({ alg, typ: 'JWT', lifetime }))}.${encode(payload)}.${placeholder}`;
}

/** A stand-in with its claims, as JSON text, changed. */
export function withClaims(standIn: string, change: (json: string) => string): string {
  const [head, payload, signature] = standIn.split('.');
  const claims = decode(payload);
  const changed = change(claims);
  return changed === claims ? standIn : [head, encode(changed), signature].join('.');
}

/** A stand-in as if it was issued at `now`, in ms. Sign-in libraries set their timers by `iat` and `exp`. */
export function issuedAt(standIn: string, now: number): string {
  const [head, claims] = standIn.split('.', 2).map(readPart);
  if (typeof head?.lifetime !== 'number' || !claims) return standIn;
  const iat = Math.floor(now / 1000);
  const timed = { ...claims, iat, exp: iat + head.lifetime };
  return withClaims(standIn, () => JSON.stringify(timed));
}
