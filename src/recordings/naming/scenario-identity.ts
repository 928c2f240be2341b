// Reads from Cucumber's messages what tells one scenario from every other.

import type { ScenarioIdentity } from './file-names';

// The parts of Cucumber's messages that are read here.
interface Examples {
  tableHeader?: { cells: readonly { value: string }[] };
  tableBody: readonly { id: string; cells: readonly { value: string }[] }[];
}
interface Child {
  scenario?: { id: string; name: string; examples: readonly Examples[] };
  rule?: { children: readonly Child[] };
}
interface Step {
  text: string;
  argument?: {
    docString?: { content: string };
    dataTable?: { rows: readonly { cells: readonly { value: string }[] }[] };
  };
}
interface Document {
  feature?: { name: string; children: readonly Child[] };
}

type Run = { id: string } & Pick<ScenarioIdentity, 'scenario' | 'title' | 'example'>;

/** One for each scenario, and for each row of an outline. */
function runsOf(children: readonly Child[]): Run[] {
  return children.flatMap(({ scenario, rule }): Run[] => {
    if (rule) return runsOf(rule.children);
    if (!scenario) return [];
    if (scenario.examples.length === 0) return [{ id: scenario.id, scenario: scenario.name, title: scenario.name }];
    return scenario.examples.flatMap(({ tableHeader, tableBody }) =>
      tableBody.map(({ id, cells }) => {
        const example = cells.map(({ value }) => value);
        const name = (tableHeader?.cells ?? []).reduce(
          (text, { value }, column) => text.split(`<${value}>`).join(example[column]),
          scenario.name,
        );
        return { id, scenario: name, title: scenario.name, example };
      }),
    );
  });
}

function textsOf({ text, argument }: Step): string[] {
  const cells = (argument?.dataTable?.rows ?? []).flatMap((row) => row.cells.map(({ value }) => value));
  return [text, ...cells, ...(argument?.docString ? [argument.docString.content] : [])];
}

/** The identity of the scenario, or of the outline's row, that a pickle runs. */
export function identify(
  pickle: { uri: string; name: string; astNodeIds: readonly string[]; steps: readonly Step[] },
  { feature }: Document,
): ScenarioIdentity {
  const runs = runsOf(feature?.children ?? []);
  const at = runs.findIndex(({ id }) => id === pickle.astNodeIds.at(-1));
  const { scenario, title, example } = runs[at] ?? { scenario: pickle.name, title: pickle.name };
  const repeat = runs
    .slice(0, Math.max(at, 0))
    .filter((run) => run.title === title)
    .filter((run) => JSON.stringify(run.example) === JSON.stringify(example)).length;
  return {
    uri: pickle.uri,
    feature: feature?.name ?? '',
    scenario,
    title,
    example,
    repeat,
    steps: pickle.steps.flatMap(textsOf),
  };
}
