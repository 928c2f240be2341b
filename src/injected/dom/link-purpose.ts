// What a link or a button is for, which may tell apart two of the same name, or show that they are as good as one.
import { KINDS } from '../../locator/kinds';
import { BUTTON } from '../../locator/selectors';
import { closest } from './tree';
import { isFormFilledIn } from './typing-watch';

export interface Purpose {
  /** Equal for two links that do the same. */
  destination?: string;
  /** It is a link to the page that is open. */
  leadsHere?: boolean;
  /** It is a button of a form that a step has filled in. */
  sendsForm?: boolean;
}

const REPEATED = `${KINDS.row.selector},${KINDS.item.selector}`;

export function purposeOf(control: HTMLElement): Purpose {
  if (control.matches(BUTTON)) return isFormFilledIn(control) ? { sendsForm: true } : {};
  const written = control.matches('a,area') ? control.getAttribute('href')?.trim() : undefined;
  // These addresses only make a link of what a script handles.
  if (written === undefined || /^(#\W*$|$|javascript:)/i.test(written)) return {};
  const { href, origin, pathname, hash, target } = control as HTMLAnchorElement;
  const isInPage = written.startsWith('#');
  // The link of each row may open the same dialog, for another record.
  if (isInPage && !written.includes('/') && closest(control, REPEATED)) return {};
  const telling = isInPage ? /^(onclick|data-(?!test))/ : /^(onclick|download|data-(turbo-)?method)$/;
  const attributes = [...control.attributes].filter(({ name, value }) => telling.test(name) && value);
  return {
    destination: [href, target, ...attributes.map(({ name, value }) => `${name}=${value}`)].join(' '),
    leadsHere: origin + pathname + hash === location.origin + location.pathname + location.hash,
  };
}
