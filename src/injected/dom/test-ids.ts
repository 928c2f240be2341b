// What a developer calls an element: its test id, `name` and `id`.
import { formControlOf } from './stand-ins';

let testIds = ['data-testid'];
/** These count only where nothing else has the name. */
let otherTestIds = ['data-test-id', 'data-test', 'data-cy', 'data-qa'];

/** Takes the option `testId`. */
export function setTestIds(attributes: string[]): void {
  [testIds, otherTestIds] = [attributes, []];
}

export function testIdsOf(element: HTMLElement): string[] {
  return valuesOf(element, testIds);
}

export function otherTestIdsOf(element: HTMLElement): string[] {
  return valuesOf(element, otherTestIds);
}

/** A selector for the elements that have a test id of either sort, or an `id`. */
export function identified(): string {
  return ['id', ...testIds, ...otherTestIds].map((name) => `[${CSS.escape(name)}]`).join();
}

/** Those of a control, and of the hidden one that carries its value. */
export function identifiersOf(control: HTMLElement): string[] {
  return [control, formControlOf(control)].flatMap((at) => (at ? valuesOf(at, [...testIds, 'name', 'id']) : []));
}

function valuesOf(element: HTMLElement, attributes: string[]): string[] {
  return attributes.flatMap((name) => element.getAttribute(name) || []);
}
