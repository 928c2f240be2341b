// The names of recordings' files, and of the scenarios that share one.

import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { StubbedError } from '../../errors';

/** What tells a scenario from every other. It holds no line numbers, so editing a feature file keeps its recordings. */
export interface ScenarioIdentity {
  /** The feature file, from the working directory. */
  uri: string;
  feature: string;
  scenario: string;
  /** The scenario's name as it is written, so with an outline's `<columns>`. */
  title: string;
  /** The cells of an outline's row. */
  example?: string[];
  /** How many earlier scenarios of the file are equal in all of the above. */
  repeat: number;
  /** The text, the doc string and the cells of each step. They are no part of any name. */
  steps?: string[];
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
export function scenarioFile({ uri, feature, scenario, title, example, repeat }: ScenarioIdentity): string {
  const id = digest([uri.replaceAll('\\', '/'), feature, title, example, repeat]);
  return `${slug(feature, 40) || 'feature'}/${slug(scenario) || 'scenario'}.${id}.har`;
}

/** How a shared recording says whose an entry is. */
export function scenarioLabel({ uri, title, example = [], repeat }: ScenarioIdentity): string {
  const cells = [...example, ...(repeat > 0 ? [`#${repeat + 1}`] : [])];
  return [`${uri.replaceAll('\\', '/')}: ${title}`, ...cells].join(' | ');
}

/** Whether the scenario of a label has certainly been renamed or removed. */
export function isGone(label: string, cwd: string): boolean {
  const [, uri, title = ''] = /^(.*?\.(?:feature|md)): (.*?)(?: \| |$)/is.exec(label) ?? [];
  if (uri === undefined) return false;
  const file = path.resolve(cwd, uri);
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return true;
  const headings = fs
    .readFileSync(file, 'utf8')
    .split('\n')
    .map((line) => line.slice(line.indexOf(':') + 1).trim());
  return !headings.some((heading) => heading === title || heading.startsWith(`${title} | `));
}
