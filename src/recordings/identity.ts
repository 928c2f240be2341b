import type { ScenarioIdentity } from './names';

// The parts of Cucumber's messages that are read here.
interface Examples {
  tableHeader?: { cells: readonly { value: string }[] };
  tableBody: readonly { id: string; cells: readonly { value: string }[] }[];
}
interface Child {
  scenario?: { id: string; name: string; examples: readonly Examples[] };
  rule?: { name: string; children: readonly Child[] };
}
interface Document {
  feature?: { name: string; children: readonly Child[] };
}

type Run = { id: string } & Pick<ScenarioIdentity, 'rule' | 'scenario' | 'example'>;

/** One for each scenario, and for each row of an outline. */
function runsOf(children: readonly Child[], rule?: string): Run[] {
  return children.flatMap(({ scenario, rule: inner }): Run[] => {
    if (inner) return runsOf(inner.children, inner.name);
    if (!scenario) return [];
    if (scenario.examples.length === 0) return [{ id: scenario.id, rule, scenario: scenario.name }];
    return scenario.examples.flatMap(({ tableHeader, tableBody }) =>
      tableBody.map(({ id, cells }) => {
        const example = cells.map(({ value }) => value);
        const name = (tableHeader?.cells ?? []).reduce(
          (text, { value }, column) => text.split(`<${value}>`).join(example[column]),
          scenario.name,
        );
        return { id, rule, scenario: name, example };
      }),
    );
  });
}

export function identify(
  pickle: { uri: string; name: string; astNodeIds: readonly string[] },
  { feature }: Document,
): ScenarioIdentity {
  const runs = runsOf(feature?.children ?? []);
  const at = runs.findIndex(({ id }) => id === pickle.astNodeIds.at(-1));
  const { rule, scenario, example } = runs[at] ?? { scenario: pickle.name };
  const repeat = runs
    .slice(0, Math.max(at, 0))
    .filter((run) => run.rule === rule && run.scenario === scenario)
    .filter((run) => JSON.stringify(run.example) === JSON.stringify(example)).length;
  return { uri: pickle.uri, feature: feature?.name ?? '', rule, scenario, example, repeat };
}
