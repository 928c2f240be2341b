// What a value says of itself, where its name does not settle whether it is a secret.

const COMMON_WORDS =
  /^(password|required|optional|anonymous|redacted|disabled|enabled|hidden|username|function|document|localhost|development|production|string|boolean|yes|no|on|off)$/i;

export function isUuid(value: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value);
}

/** Whether letters and digits take turns more often than in any name. */
export function isJumbled(value: string): boolean {
  return (value.slice(0, 200).match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0) >= 4;
}

/** Whether a value looks machine-made, unlike a name, a date or the path of a file. */
export function isOpaque(value: string): boolean {
  if (!/^[\w+/=.:%~-]{16,20000}$/.test(value) || /:\/\/|[\w-]\.[a-z][a-z\d]{1,3}$/.test(value)) return false;
  const isMixed = /[a-z]/.test(value) && /[A-Z]/.test(value) && /\d/.test(value) && !value.includes('.');
  return isMixed || isJumbled(value) || isUuid(value) || /[a-z\d]{24}/i.test(value);
}

/** Whether a value could be a password or a short token, unlike a word or a piece of code. */
export function isPasswordLike(value: string): boolean {
  return isOpaque(value) || (/^[^\s(){}<>/]{8,20000}$/.test(value) && /\d/.test(value) && /[a-z]/i.test(value));
}

/** What services put under names like `password`: a label, a sentence, a type, a price, a version or a link. */
export function isReadable(value: string): boolean {
  if (value.length > 2000) return false;
  if (/^(https?:\/\/|\/[a-z-]+(\/|$))/.test(value)) return !value.split(/[/?&=#]/).some(isOpaque);
  const isText = /^\p{Lu}\p{Ll}*( \S+)+$|^Passwor[dt]:?$/u.test(value) && !value.split(' ').some(isPasswordLike);
  const isTranslated = /^[\p{L}\p{M}\p{P}\p{So} ]+$/u.test(value) && /[^\0-\x7f]/.test(value);
  return isText || isTranslated || COMMON_WORDS.test(value) || /^[~^]?\d+(\.\d+){1,2}$/.test(value);
}

/** Whether a secret can be replaced inside any text without harm to ordinary data. */
export function isDistinctive(value: string): boolean {
  if (/^[\d.-]+$/.test(value)) return value.length >= 12;
  if (/^[A-Z]?[a-z]+$|^[A-Z]+$/.test(value)) return value.length >= 8 && !COMMON_WORDS.test(value);
  return value.length >= 4;
}

/** Whether a field that holds just this secret, and under another name, does so by more than chance. */
export function isUnusual(value: string): boolean {
  return value.length >= (/^[\d.-]+$/.test(value) ? 8 : 6) && !COMMON_WORDS.test(value);
}
