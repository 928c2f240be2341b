// Compares the name in a step with the names that an element has.
import type { Name } from '../../locator/locator';
import { loosen, normalize } from '../../text/spelling';

export type TextName = Exclude<Name, { type: 'selector' }>;

export interface Spelling {
  /** As the page has it. */
  name: string;
  /** False only for a bare name that the page spells in another way. */
  isExact: boolean;
}

export interface Wanted {
  /** The step's own words. A pattern has none. */
  text: string | undefined;
  isBare: boolean;
  /** The best of the names that is the whole name. */
  among(names: string[]): Spelling | undefined;
  /** The same for identifiers, which are compared letter by letter. */
  amongIds(ids: string[]): Spelling | undefined;
}

export function wantedBy(name: TextName): Wanted {
  const spelt = (found: string | undefined, isExact = true) =>
    found === undefined ? undefined : { name: found, isExact };
  if (name.type === 'pattern') {
    const pattern = new RegExp(name.source, name.flags);
    const among = (names: string[]) => spelt(names.find((other) => other && pattern.test(other)));
    return { text: undefined, isBare: false, among, amongIds: among };
  }
  const text = normalize(name.text);
  const [loose, isBare] = [loosen(text), name.type === 'bare'];
  const alike = (names: string[]) => names.find((other) => loosen(other) === loose);
  return {
    text,
    isBare,
    among: (names) => (names.includes(text) ? spelt(text) : spelt(alike(names), !isBare)),
    amongIds: (ids) => spelt(ids.find((id) => id === text)),
  };
}
