// Reads and checks the values in the table of `the browser has:`.
import type { Cookie, Emulation, Login } from '../../browser/tab';
import { StubbedError } from '../../errors';
import { didYouMean } from '../../text/nearest';
import { stepString, truncate } from '../../text/quote';

/** No browser keeps a cookie whose name and value together are longer. */
const COOKIE_BYTES = 4096;

const quoted = (value: string) => stepString(truncate(value));

/** A cookie that a server could have set. Its value may be a secret, so no message shows it. */
export function parseCookie(name: string, value: string): Cookie {
  if (/[\s;=\p{Cc}]/u.test(name)) {
    throw new StubbedError(
      `A cookie cannot be named ${quoted(name)}.`,
      'Write its name, without spaces, ";" or "=", in the first cell, and its value in the second.',
    );
  }
  if (/[;\p{Cc}]/u.test(value)) {
    throw new StubbedError(
      `The value of the cookie ${quoted(name)} has a ";" or a control character, which a cookie cannot hold.`,
      'Give the value alone, without attributes such as Path. Where ";" is a part of it, apps write %3B.',
    );
  }
  if (Buffer.byteLength(name + value) > COOKIE_BYTES) {
    throw new StubbedError(`The cookie ${quoted(name)} is longer than the ${COOKIE_BYTES} bytes that a browser keeps.`);
  }
  return { name, value };
}

/** `user:password`. The password may hold colons too. */
export function parseLogin(value: string): Login {
  const [, username, password = ''] = /^([^:]*):(.*)$/s.exec(value) ?? [];
  if (username !== undefined) return { username, password };
  throw new StubbedError('The login has no colon.', 'Write the user and the password like "ada:secret".');
}

/** A language tag, in its usual letter case. */
export function parseLanguage(value: string): string {
  const language = /^[a-z]{2,3}(-|$)/i.test(value) && unlessInvalid(() => Intl.getCanonicalLocales(value)[0]);
  if (language) return language;
  throw new StubbedError(`${quoted(value)} is not a language tag.`, 'Write one like "de" or "de-DE".');
}

/** A zone of the IANA database. */
export function parseTimeZone(value: string): string {
  const resolve = () => new Intl.DateTimeFormat('en', { timeZone: value }).resolvedOptions().timeZone;
  // Only some versions of Node and some browsers take an offset.
  const zone = /^[a-z]/i.test(value) && unlessInvalid(resolve);
  // Node replaces some names by older ones, such as Asia/Kolkata, so only its letter case is taken over.
  if (zone) return zone.toLowerCase() === value.toLowerCase() ? zone : value;
  const zones = Intl.supportedValuesOf('timeZone');
  const ofCity = zones.find((known) => known.toLowerCase().endsWith(`/${value.toLowerCase().replaceAll(' ', '_')}`));
  throw new StubbedError(
    `There is no time zone ${quoted(value)}.`,
    didYouMean(ofCity ?? value, zones),
    'Write one like "Europe/Paris" or "UTC".',
  );
}

/** `light` or `dark`. */
export function parseColorScheme(value: string): Emulation['colorScheme'] {
  const scheme = value.toLowerCase();
  if (scheme === 'light' || scheme === 'dark') return scheme;
  throw new StubbedError(`There is no color scheme ${quoted(value)}.`, 'Write "light" or "dark".');
}

/** `latitude, longitude`, in degrees. */
export function parsePosition(value: string): Emulation['position'] {
  const numbers = /^([+-]?\d+(?:\.\d+)?)\s*,\s*([+-]?\d+(?:\.\d+)?)$/.exec(value) ?? [];
  const [latitude, longitude] = [Number(numbers[1]), Number(numbers[2])];
  if (Math.abs(latitude) <= 90 && Math.abs(longitude) <= 180) return { latitude, longitude };
  throw new StubbedError(
    `${quoted(value)} is not a position.`,
    'Write the latitude (-90 to 90) and then the longitude (-180 to 180), like "48.85, 2.35".',
  );
}

function unlessInvalid<T>(read: () => T): T | undefined {
  try {
    return read();
  } catch (error) {
    if (error instanceof RangeError) return undefined;
    throw error;
  }
}
