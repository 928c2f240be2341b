import { StubbedError } from '../../errors';
import { Capture } from './capture';
import { redactEntries } from '../redaction/redact-entries';
import type { Entry } from '../entry';
import type { RequestParts } from '../replay/request-parts';
import { merge, type Take } from './merge-entries';
import { isGone } from '../naming/file-names';
import type { RecordingSettings } from '../recording-options';
import type { Scope } from '../open-recording';
import type { Store } from './recording-store';

interface Saving {
  settings: RecordingSettings;
  /** Whether the mode is `all`. */
  again: boolean;
  cwd: string;
  parts: RequestParts;
  store: Store;
}

/** Saves what a scenario that passed has recorded. */
export async function saveScopes(scopes: Scope[], saving: Saving): Promise<void> {
  const live = new Map<Capture, Entry>();
  for (const item of scopes.flatMap(({ served }) => served)) {
    if (item instanceof Capture && !item.discarded) live.set(item, await item.toEntry());
  }
  for (const scope of scopes) {
    const take = takeOf(scope, live, saving);
    if (!take) continue;
    await saving.store.update(scope.location, (present) => {
      if (present?.own === false && !saving.again) {
        throw new StubbedError(
          `${scope.location.name} was saved by another tool, so nothing is added to it.`,
          'Move it to the fixtures and use "traffic is replayed from", or replace it with STUBBED_RECORD=all.',
        );
      }
      return merge(present?.own ? present.entries : [], take, saving.parts);
    });
  }
}

function takeOf(scope: Scope, live: Map<Capture, Entry>, { settings, again, cwd, parts }: Saving): Take | undefined {
  const { scenario, served } = scope;
  const recorded = new Set(served.flatMap((item) => (item instanceof Capture && live.get(item)) || []));
  if (recorded.size === 0 && !(again && scope.opened)) return undefined;

  const opened = scope.opened?.own ? scope.opened.entries : [];
  const entries = served.flatMap((item) => (item instanceof Capture ? (live.get(item) ?? []) : item));
  const staying = again ? [] : opened.filter(({ scenarios }) => scenarios?.includes(scenario) ?? true);
  const isOld = (entry: Entry) => !recorded.has(entry);
  const elsewhere = [...live.values()].filter(isOld);
  const concealed = redactEntries([...recorded], { settings, parts, redacted: staying, elsewhere });
  const take = { scenario, opened, served: entries.map((entry) => concealed.get(entry) ?? entry) };
  if (!again) return take;

  // Running some scenarios again must not cost the others their entries.
  const others = new Set(opened.flatMap(({ scenarios }) => scenarios ?? []));
  const replaced = new Set([scenario, '', ...[...others].filter((other) => isGone(other, cwd))]);
  return { ...take, replaces: (owner) => replaced.has(owner) };
}
