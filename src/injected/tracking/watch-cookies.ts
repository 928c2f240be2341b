// Makes a cookie that a script writes last as long as the script meant by its own clock, and tells the steps of it.
import { parseSetCookie } from '../../http/set-cookie';
import { wrap, wrapSetter } from '../intercept';
import { prototypeOf, realDate, scope } from '../natives';
import { send } from '../outbox';
import { pageDate, setting } from './page-time';
import { observed } from './task-tracker';

const { location } = scope;

export function watchCookies(): void {
  wrapSetter(prototypeOf('Document'), 'cookie', (given) => {
    const written = String(given);
    const { lifetime } = parseSetCookie(written, pageDate());
    // `Max-Age` overrules `Expires`, which the browser would hold against the real date.
    const line = lifetime === undefined ? written : `${written}; max-age=${Math.ceil(lifetime / 1000)}`;
    report(line);
    return line;
  });

  wrap(prototypeOf('CookieStore'), 'set', (call, args) => {
    const [first, second] = args;
    const isObject = typeof first === 'object' && first !== null;
    const cookie = (isObject ? first : { name: first, value: second }) as CookieInit & { maxAge?: number };
    const { name, value, domain, path = '/', expires, maxAge } = cookie;
    const lifetime = expires === undefined || expires === null ? undefined : Number(expires) - pageDate();
    const seconds = lifetime === undefined ? maxAge : Math.ceil(lifetime / 1000);
    report(`${name}=${value}; path=${path}; domain=${domain ?? ''}; max-age=${seconds ?? ''}`);
    return lifetime === undefined ? call(...args) : call({ ...cookie, expires: realDate() + lifetime });
  });
}

function report(line: string): void {
  observed.loads++;
  send({ type: 'cookie', line, url: location.href, skipped: setting.skipped });
}
