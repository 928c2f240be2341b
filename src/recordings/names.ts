import { createHash } from 'node:crypto';
import { StubbedError } from '../errors';

/** What tells a scenario from every other. It holds no line numbers, so editing a feature file keeps its recordings. */
export interface ScenarioIdentity {
  /** The feature file, from the working directory. */
  uri: string;
  feature: string;
  rule?: string;
  scenario: string;
  /** The cells of an outline's row. */
  example?: string[];
  /** How many earlier scenarios of the file are equal in all of the above. */
  repeat: number;
}

const WINDOWS_DEVICE = /^(con|prn|aux|nul|com\d|lpt\d)$/;

/** Text as a part of a file name that every system accepts and that no system changes. */
export function slug(text: string, length = 60): string {
  const plain = text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase();
  const name = (plain.match(/[a-z0-9]+/g) ?? []).join('-').slice(0, length).replace(/-$/, '');
  return WINDOWS_DEVICE.test(name) ? `${name}_` : name;
}

function digest(parts: unknown): string {
  return createHash('sha256').update(JSON.stringify(parts).normalize()).digest('hex').slice(0, 10);
}

/** A name that is already safe is the file's name. Any other gets a digest after a dot, which no safe name holds. */
export function scopeFile(name: string): string {
  if (!name.trim()) throw new StubbedError('A recording needs a name.', 'Give it one, such as "checkout".');
  const safe = /^[a-z0-9][a-z0-9_-]{0,79}$/.test(name) && !WINDOWS_DEVICE.test(name);
  return safe ? `${name}.har` : `${slug(name) || 'recording'}.${digest(name)}.har`;
}

/** Scenarios' files lie one folder down, so they never meet a named scope's. */
export function scenarioFile({ uri, feature, rule, scenario, example, repeat }: ScenarioIdentity): string {
  const id = digest([uri.replaceAll('\\', '/'), feature, rule, scenario, example, repeat]);
  return `${slug(feature, 40) || 'feature'}/${slug(scenario) || 'scenario'}.${id}.har`;
}
