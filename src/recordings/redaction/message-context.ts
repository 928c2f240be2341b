// What kind of document a value stands in: a request, data, an error, a script or translations.

import { mediaType } from '../../http/headers';
import { groupBy } from '../../util/collections';
import { type Field, losslessText } from '../content/fields';
import { jsonFields } from '../content/json-fields';
import { callbackOf } from '../content/jsonp-calls';
import type { Entry } from '../entry';
import { passwordWordIn } from './password-words';
import { isPhrase } from './value-traits';

export interface MessageContext {
  side: 'request' | 'response';
  /** The path of the request's URL. */
  path: string;
  /** An answer with a status from 400 up, whose wording tells what went wrong. */
  isError: boolean;
  /** A script, style sheet or other file that is the same for everyone. */
  isStatic: boolean;
  /** Whether the document, or the object that holds the field at `path`, is a set of translations. */
  isTranslations(path?: string[]): boolean;
}

const STATIC_TYPE = /(java|ecma)script|^text\/css|^(image|font|audio|video)\/|wasm/;
const STATIC_PATH = /\.([cm]?js|css|map|wasm)$/i;
const TRANSLATIONS_PATH = /\b(locales?|i18n|l10n|translations?|langs?|languages?)\b|\/[a-z]{2}([_-][A-Z]{2})?\.json$/;
/** No record has this many different fields that all hold wording. */
const MANY_LABELS = 20;

const pathOf = (url: string) => /^[^/]*\/\/[^/?]*([^?]*)/.exec(url)?.[1] ?? '';

/** The context of a request, or of text such as a console line. */
export function requestContext(url = ''): MessageContext {
  return { side: 'request', path: pathOf(url), isError: false, isStatic: false, isTranslations: () => false };
}

/** The context of an entry's answer. Its body is read only if a value's verdict depends on it. */
export function responseContext(entry: Entry): MessageContext {
  const { status, headers, body } = entry.response;
  const path = pathOf(entry.request.url);
  let translated: Set<string> | undefined;
  return {
    side: 'response',
    path,
    isError: status >= 400,
    isStatic: (STATIC_TYPE.test(mediaType(headers)) || STATIC_PATH.test(path)) && !callbackOf(entry)?.name,
    isTranslations(field = []) {
      translated ??= translatedObjects(jsonFields(losslessText(body).text) ?? [], TRANSLATIONS_PATH.test(path));
      return translated.has('') || translated.has(holderOf(field));
    },
  };
}

function holderOf(path: string[]): string {
  return path.slice(0, -1).join('\n');
}

/** The paths of the objects that hold translations. The empty path stands for the whole document. */
function translatedObjects(fields: Field[], isNamedSo: boolean): Set<string> {
  if (areTranslations(fields, isNamedSo)) return new Set(['']);
  const objects = [...groupBy(fields, ({ path }) => holderOf(path))];
  return new Set(objects.filter(([path, own]) => path && areTranslations(own, isNamedSo)).map(([path]) => path));
}

/** `{ "name": "Ada", "password": "Blue whale" }` is all wording too, so something else must speak for translations. */
function areTranslations(fields: Field[], isNamedSo: boolean): boolean {
  const phrases = fields.filter(({ syntax, value }) => syntax === 'json-string' && isPhrase(value));
  if (phrases.length < fields.length * (isNamedSo ? 0.4 : 0.7) || fields.length === 0) return false;
  const isPasswordLabel = ({ path, value }: Field) => passwordWordIn(path.at(-1) ?? '') && passwordWordIn(value);
  return (
    isNamedSo ||
    new Set(phrases.map(({ path }) => path.at(-1))).size >= MANY_LABELS ||
    phrases.some(isPasswordLabel) ||
    fields.every(({ path }) => path.slice(0, -1).some(isLanguage))
  );
}

let languages: Intl.DisplayNames | undefined;

function isLanguage(key: string): boolean {
  const code = /^([a-z]{2})([_-][A-Za-z]{2,4})?$/.exec(key)?.[1];
  languages ??= new Intl.DisplayNames('en', { type: 'language', fallback: 'none' });
  return code !== undefined && languages.of(code) !== undefined;
}
