// Finds the line of a feature file on which a step stands.

import type { ITestStepHookParameter } from '@cucumber/cucumber';

type Document = ITestStepHookParameter['gherkinDocument'];

const linesByDocument = new WeakMap<Document, Map<string, number>>();

/** Where a step is written, as `file:line`. */
export function placeOfStep({ gherkinDocument, pickle, pickleStep }: ITestStepHookParameter): string {
  const lines = linesByDocument.get(gherkinDocument) ?? stepLines(gherkinDocument);
  linesByDocument.set(gherkinDocument, lines);
  return `${pickle.uri.replaceAll('\\', '/')}:${lines.get(pickleStep.astNodeIds[0] ?? '')}`;
}

function stepLines({ feature }: Document): Map<string, number> {
  const children = feature?.children.flatMap((child) => child.rule?.children ?? child) ?? [];
  const steps = children.flatMap(({ background, scenario }) => (background ?? scenario)?.steps ?? []);
  return new Map(steps.map(({ id, location }) => [id, location.line]));
}
