import { isRecord, tryParseJson } from '../../text/json';

export const JWT = /(?<![\w-])eyJ[\w-]{8,20000}\.eyJ[\w-]{2,20000}\.[\w-]{8,20000}/g;

const OF_ONE_TOKEN = ['iat', 'nbf', 'jti', 'auth_time', 'at_hash', 'c_hash', 'sid', 'session_state'];
const YEAR_2100 = 4102444800;

/**
 * Pages read the claims of a JSON Web Token, so its stand-in keeps them, but for those that differ each time. It has
 * the placeholder for a signature, which makes it worthless, and does not expire.
 */
export function standInForJwt(
  token: string,
  placeholder: string,
  redact: (json: string) => string,
): string | undefined {
  if (token.match(JWT)?.[0] !== token) return undefined;
  const claims = tryParseJson(Buffer.from(token.split('.')[1] ?? '', 'base64url').toString());
  if (!isRecord(claims)) return undefined;
  const lasting = Object.entries(claims)
    .filter(([name]) => !OF_ONE_TOKEN.includes(name))
    .map(([name, value]) => [name, name === 'exp' ? YEAR_2100 : value]);
  const encode = (json: string) => Buffer.from(json).toString('base64url');
  const payload = redact(JSON.stringify(Object.fromEntries(lasting)));
  return `${encode('{"alg":"HS256","typ":"JWT"}')}.${encode(payload)}.${placeholder}`;
}
