// What a value's own characters say about it: whether a machine made it, a person chose it, or it is language.

const COMMON_WORDS =
  /^(password|required|optional|anonymous|redacted|disabled|enabled|hidden|username|function|document|localhost|development|production|string|boolean|yes|no|on|off)$/i;

/** Whether it is a UUID in its usual form. */
export function isUuid(value: string): boolean {
  return /^[\da-f]{8}(-[\da-f]{4}){3}-[\da-f]{12}$/i.test(value);
}

/** Whether letters and digits take turns more often than in any name. */
export function isJumbled(value: string): boolean {
  return (value.slice(0, 200).match(/[a-z](?=\d)|\d(?=[a-z])/gi)?.length ?? 0) >= 4;
}

/** Whether capitals stand where no `camelCase` name would have them. */
export function hasRandomCase(value: string): boolean {
  const start = value.slice(0, 200);
  return (
    (start.match(/[a-z](?=[A-Z])/g)?.length ?? 0) >= Math.max(start.length / 6.5, 2) && /[A-Z][a-z]?[A-Z]/.test(start)
  );
}

/** Whether it could be a machine's token: a long run of the characters that tokens have, and no link or file name. */
export function isOpaque(value: string): boolean {
  if (!/^[\w+/=.:%~|-]{16,20000}$/.test(value) || /:\/\/|[\w-]\.[a-z][a-z\d]{1,3}$/.test(value)) return false;
  if (isDate(value)) return false;
  const isMixed = /[a-z]/.test(value) && /[A-Z]/.test(value) && /\d/.test(value) && !value.includes('.');
  return isMixed || isJumbled(value) || isUuid(value) || hasRandomCase(value) || /[a-z\d]{24}/i.test(value);
}

/** Whether it is certainly a machine's token, and not a long word or a name from code. */
export function isRandom(value: string): boolean {
  return isOpaque(value) && (isJumbled(value) || isUuid(value) || hasRandomCase(value));
}

/** Whether it mixes letters and digits as passwords and short tokens do, unlike a word or a piece of code. */
export function isPasswordLike(value: string): boolean {
  const isMixed = /^[^\s(){}<>/]{8,20000}$/.test(value) && /\d/.test(value) && /\p{L}/u.test(value);
  return isOpaque(value) || (isMixed && !isDate(value));
}

/** Whether it consists of words, in any script, as a label and a passphrase both do. */
export function isWording(value: string): boolean {
  if (value.length > 2000 || !/\p{L}/u.test(value)) return false;
  const isWord = (word: string) => !/[a-z][^a-z]?\d|\d[a-z]{3}|[a-z][@#$^*+=][a-z]/i.test(word) && !hasRandomCase(word);
  return value.split(' ').every(isWord);
}

/** Whether it is written for people to read: with a space, a capital first, or letters beyond ASCII. */
export function isPhrase(value: string): boolean {
  return /[^!-~]|^[A-Z][^A-Z]*$|^[A-Z][a-z]*-/.test(value) && isWording(value);
}

/** Whether it is a link, a date, a version, or a word that settings and schemas use. */
export function isSetting(value: string): boolean {
  if (/^(https?:\/\/|\/[a-z-]+(\/|$)|\/$)/.test(value)) return !value.split(/[/?&=#]/).some(isRandom);
  return COMMON_WORDS.test(value) || isDate(value) || /^[~^]?\d+(\.\d+){1,2}$/.test(value);
}

/** Whether it marks where a value will go, as `{token}`, `$TOKEN`, `<password>`, `%s` and `YOUR_KEY` do. */
export function isTemplate(value: string): boolean {
  return /^([$%#]?\{.*\}|<[\w -]+>|\[[\w -]+\]|\$[A-Z_]+|:[a-z_]+|%\w|(YOUR|your)[_-][A-Za-z_-]+|[xX*.…]+)$/.test(
    value,
  );
}

function isDate(value: string): boolean {
  return /^\d{4}-\d\d-\d\d([T ]\d\d:\d\d[\d:.+Z-]*)?$/.test(value);
}

/** Whether a secret is so unlike anything else that a script or a translation which holds it must hold that secret. */
export function isUnmistakable(value: string): boolean {
  return isOpaque(value) || (value.length >= 12 && !isWording(value));
}

/** Whether a secret can be replaced inside other text, which a word or a short number cannot. */
export function isDistinctive(value: string): boolean {
  if (/^[\d .-]+$/.test(value)) return value.length >= 12;
  if (!isWording(value)) return value.length >= 6;
  return isOpaque(value) || (value.length >= 12 && value.split(/[ _.-]/).length >= 3);
}

/** Whether a field that holds just this secret, and under another name, does so by more than chance. */
export function isUnusual(value: string): boolean {
  return value.length >= (/^[\d.-]+$/.test(value) ? 8 : 6) && !COMMON_WORDS.test(value);
}
