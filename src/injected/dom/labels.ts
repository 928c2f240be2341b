// The `<label>` elements of a control.
import { CONTROL } from '../../locator/selectors';
import { obtain } from '../../util/collections';
import { perLook } from './one-look';
import { PAGE } from './scope';

/** A control's own `labels` searches the whole document each time. */
const labelIndex = perLook(() => {
  const labels = new Map<HTMLElement | null, HTMLElement[]>();
  for (const label of PAGE.all('label') as HTMLLabelElement[]) obtain(labels, label.control, () => []).push(label);
  return labels;
});

/** The only control in a custom element also has the labels of that element. */
export function labelsOf(control: HTMLElement): HTMLElement[] {
  const own = labelIndex().get(control) ?? [];
  const root = control.getRootNode() as ShadowRoot;
  if (root.nodeType !== 11 || root.querySelector(CONTROL) !== control) return own;
  return [...own, ...labelsOf(root.host as HTMLElement)];
}
