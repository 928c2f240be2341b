// Picks from a request the values that have the form and the role of something that a page makes up.

import { isUtf8 } from 'node:buffer';
import { type Entry, isSafeMethod, type MadeUpValue } from '../entry';
import { hasPlaceholder } from '../placeholders';
import { namesIn, wordsOf } from '../redaction/secret-names';
import { hasRandomCase, isJumbled, isUuid } from '../redaction/value-traits';
import type { Part } from '../replay/request-parts';
import { EPOCH, ISO_TIME } from './timestamps';

export interface Candidate {
  value: string;
  kind: Exclude<MadeUpValue['kind'], 'secret'>;
  part: Part;
  /** Its name says that it only keeps one request apart from the next. */
  isThrowaway: boolean;
}

const UUID = String.raw`[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}`;
/** What `Math.random()` gives. */
const FRACTION = String.raw`0\.\d{12,22}`;
const BY_FORM = new RegExp(
  String.raw`(?<![a-z\d.])(?:(${UUID})|(${FRACTION})|(${ISO_TIME}|${EPOCH}))(?![a-z\d])`,
  'gi',
);

// These are tested on the words of a name. `_` has none.
const THROWAWAY =
  /^(|t|r|v|z|ts|cb|rnd|rand|random|timestamp|(no ?)?cache( ?bust(er|ing)?)?|bust(er)?)$|nonce|idempotency|(request|req|trace|span|correlation|mutation|event|insert) ?id$/;
const AN_ID = /(^| )(id|uid|uuid|guid|cuid|ulid|key|state|ref|reference|session|visitor|client|device)$/;
const A_DIGEST = /hash|digest|checksum|sha ?\d|md ?5|etag|signature|fingerprint/;
const SIGN_IN = /^(state|nonce|code_challenge)$/;
const LONGEST_PART = 100_000;

/**
 * The candidates among the parts of an entry's request. `knowsSteps` is false where the code that drives the client is
 * unknown. A value that may only name something which already exists could then be that code's, so it is no candidate.
 */
export function candidatesIn({ request }: Entry, parts: Part[], knowsSteps: boolean): Candidate[] {
  const isSignIn = ['client_id', 'response_type'].every((name) => parts.some(({ path }) => path.join() === name));
  const isWrite = !isSafeMethod(request.method);
  return parts.flatMap((part): Candidate[] => {
    const { place, path } = part;
    if (!['path', 'query', 'form', 'json', 'body'].includes(place) || part.value.length > LONGEST_PART) return [];
    const text = part.value.replace(/^"(.*)"$/s, '$1');
    const key = place === 'path' ? undefined : namesIn(path).at(-1);
    const name = key === undefined ? undefined : wordsOf(key);
    const isThrowaway = name !== undefined && THROWAWAY.test(name);
    const candidate = (value: string, kind: Candidate['kind']) => ({ value, kind, part, isThrowaway });
    if (isSignIn && SIGN_IN.test(path.join()) && /^[\w+/=.~-]{8,2000}$/.test(text) && !hasPlaceholder(text)) {
      return [candidate(text, 'sign-in')];
    }

    const isOwnId = isWrite && (place === 'path' ? request.method === 'PUT' : /^(id|uuid|guid)$/.test(name ?? ''));
    const mayBeRandom = (knowsSteps || isThrowaway || isOwnId) && !A_DIGEST.test(name ?? '');
    const found: Candidate[] = [];
    const rest = text.replace(BY_FORM, (value: string, uuid?: string, fraction?: string, time?: string) => {
      if (time) found.push(candidate(value, 'time'));
      // Versions 3 and 5 are digests of a name. A fraction may be a ratio or a position.
      else if (mayBeRandom && (uuid ? !'35'.includes(uuid.charAt(14)) : isThrowaway || AN_ID.test(name ?? ''))) {
        found.push(candidate(value, 'random'));
      }
      return ' ';
    });
    if (!mayBeRandom || place === 'body' || hasPlaceholder(text)) return found;
    const isId = isThrowaway || AN_ID.test(name ?? '') || (place === 'path' && isWrite);
    return [...found, ...randomStrings(rest, isId, isThrowaway).map((value) => candidate(value, 'random'))];
  });
}

/**
 * A page also computes strings that look random, such as a geohash or an encoded filter, and a wrong one of those must
 * fail. So only a long string counts under any name, and none that is a digest's size or decodes to text.
 */
function randomStrings(text: string, isId: boolean, isThrowaway: boolean): string[] {
  if (isThrowaway && /^\d{5,20}$/.test(text)) return [text];
  if (/^[\w+/=-]{16,}$/.test(text) && decodesToText(text)) return [];
  const isOneToken = /^[\w+/=-]{8,200}$/.test(text);
  // In `note-k3j2h1g9` the word stays as it is. These lengths are those of nanoid and of base64 without padding.
  const prefix = [21, 22, 43].includes(text.length) ? undefined : /^[a-z]{2,}[_-](?=[a-zA-Z\d]+$)/.exec(text)?.[0];
  const pieces = isOneToken ? [text.slice(prefix?.length)] : (text.slice(0, 2000).match(/[a-z\d]+/gi) ?? []);
  return pieces.filter((piece) => {
    if (piece.length < (isThrowaway ? 4 : 8) || piece.length > 200 || isUuid(piece)) return false;
    if (isId) return isJumbled(piece) || hasRandomCase(piece) || isUnlikeAName(piece);
    const isDigest = /^([\da-f]{40}|[\da-f]{64}|[\da-f]{128})$/i.test(piece);
    const isJoined = piece.split(/[_-]/).length > 3;
    return piece.length >= 16 && !isDigest && !isJoined && (isJumbled(piece) || hasRandomCase(piece));
  });
}

function decodesToText(base64: string): boolean {
  const bytes = Buffer.from(base64, 'base64');
  return isUtf8(bytes) && !/\p{Cc}/u.test(bytes.toString());
}

/** A random string may by chance have few digits. One of these signs then shows that it is not words and a number. */
function isUnlikeAName(text: string): boolean {
  const hasDigitInside =
    /[a-z]\d+[a-z]|\d[a-z]+\d|^\d+[a-z]{3}/.test(text) || /[a-z]\d+[a-z]+\d|\d[a-z]+\d/i.test(text);
  const hasCapitalsInside = text.length >= 16 && /[A-Z]{2}/.test(text) && /[a-z][A-Z]/.test(text);
  const isUnpronounceable = /[b-df-hj-np-tv-z]{5}|[jqvxz][b-df-hj-np-tv-z]|[b-df-hj-np-tv-z][jqxz]/.test(text);
  return hasDigitInside || hasCapitalsInside || isUnpronounceable || /^(?=.*[a-f])[\da-f]{12,}$/.test(text);
}

/** An expression for the values that may stand in another run where this one was recorded. */
export function patternFor({ value, kind }: MadeUpValue): string {
  if (kind === 'secret') return String.raw`\d+`;
  if (kind === 'time') {
    return value.includes('-') ? ISO_TIME : String.raw`\d{${value.replace(/\..*/, '').length}}(?:\.\d+)?`;
  }
  if (isUuid(value)) return UUID.replaceAll('a-f', 'a-fA-F');
  if (/^0\.\d+$/.test(value)) return String.raw`\d(?:\.\d+)?(?:e-\d+)?`;
  if (/^\d+$/.test(value) && value.length < 21) return String.raw`\d{1,${value.length + 3}}`;
  // Many ways to make a random string give one of varying length.
  return String.raw`[\w+/=.~-]{${Math.floor(value.length / 2)},${value.length * 2}}`;
}
