// Puts text into messages.

/** Text as the `{string}` of a step that can be pasted. */
export function stepString(text: string): string {
  return `"${text.replaceAll('"', '\\"')}"`;
}

export function truncate(text: string, length = 200): string {
  return text.length <= length ? text : `${text.slice(0, length)}… (${text.length} characters)`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
