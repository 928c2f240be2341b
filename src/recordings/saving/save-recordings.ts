// Saves what a scenario that passed has recorded, and says what was done to it.

import { indent, StubbedError } from '../../errors';
import { limits } from '../../limits';
import { plainText } from '../../text/plain-text';
import { groupBy } from '../../util/collections';
import { type Entry, sizeOf } from '../entry';
import { renameValues } from '../made-up/rename-values';
import type { ScenarioInputs } from '../made-up/scenario-inputs';
import { mapText } from '../made-up/substitute';
import { isGone } from '../naming/file-names';
import type { OpenRecording } from '../open-recording';
import type { RecordingSettings } from '../recording-options';
import { type Redacted, redactEntries } from '../redaction/redact-entries';
import { firstOf, section, shortAddress, summarizeRedaction } from '../redaction/redaction-summary';
import { describePart, type RequestParts } from '../replay/request-parts';
import { Capture } from './capture';
import { merge, type ScenarioCapture } from './merge-entries';
import type { RecordingStore } from './recording-store';
import { tooLarge } from './size-budget';

interface Saving {
  settings: RecordingSettings;
  /** Whether the mode is `all`. */
  again: boolean;
  cwd: string;
  parts: RequestParts;
  store: RecordingStore;
  inputs: ScenarioInputs;
}

/** Saves each recording into which the scenario has recorded something. */
export async function saveRecordings(recordings: OpenRecording[], saving: Saving): Promise<void> {
  const { settings, again, parts, store, inputs } = saving;
  const live = new Map<Capture, Entry>();
  for (const recording of recordings) await finishCaptures(recording, live);

  for (const recording of recordings) {
    const { scenario, served, location } = recording;
    const recorded = new Set(served.flatMap((item) => (item instanceof Capture && live.get(item)) || []));
    if (recorded.size === 0 && !(again && recording.opened)) continue;
    const opened = recording.opened?.own ? recording.opened.entries : [];
    const staying = again ? [] : opened.filter(({ scenarios }) => scenarios?.includes(scenario) ?? true);
    const elsewhere = [...live.values()].filter((entry) => !recorded.has(entry));
    const redacted = redactEntries([...recorded], { settings, parts, redacted: staying, elsewhere, inputs });
    const toSave = (item: Entry | Capture) => {
      if (!(item instanceof Capture)) return item;
      const entry = redacted.saved.get(live.get(item) as Entry);
      return entry ? inTermsOfReplayed(entry, recording) : [];
    };
    const capture = {
      scenario,
      opened,
      served: served.flatMap(toSave),
      replaces: replacedBy(scenario, opened, saving),
    };
    await store.update(location, (present) => {
      if (present?.own === false && !again) {
        throw new StubbedError(
          `${location.name} was saved by another tool, so nothing is added to it.`,
          'Move it to the fixtures and use "traffic is replayed from", or replace it with STUBBED_RECORD=all.',
        );
      }
      return merge(present?.own ? present.entries : [], capture, parts);
    });
    if (settings.storage === 'disk') printSummary(location.name, redacted);
  }
}

async function finishCaptures({ served, location, budget }: OpenRecording, live: Map<Capture, Entry>): Promise<void> {
  if (budget.isSpent) throw tooLarge(location.name);
  let size = 0;
  for (const item of served) {
    if (!(item instanceof Capture) || item.discarded) continue;
    const entry = await item.toEntry();
    // The budget has counted compressed bodies as they came.
    size += sizeOf(entry);
    if (size > limits.recordingFile) throw tooLarge(location.name);
    live.set(item, entry);
  }
}

/** An entry that is added to replayed ones must refer to their tokens and made-up values, and not to this run's. */
function inTermsOfReplayed(entry: Entry, { matcher: { values }, served }: OpenRecording): Entry {
  if (served.every((item) => item instanceof Capture)) return entry;
  const recorded = values.recordedValues();
  const request = mapText(entry.request, (text) => values.withRecordedTokens(text));
  const madeUp = entry.madeUp?.map((each) => {
    return { ...each, isKept: each.isKept || (each.kind !== 'time' && recorded.has(each.value)) };
  });
  return renameValues({ ...entry, request, madeUp }, recorded);
}

/** Running some scenarios again must not cost the others their entries. */
function replacedBy(scenario: string, opened: Entry[], { again, cwd }: Saving): ScenarioCapture['replaces'] {
  if (!again) return undefined;
  const others = new Set(opened.flatMap(({ scenarios }) => scenarios ?? []));
  const replaced = new Set([scenario, '', ...[...others].filter((other) => isGone(other, cwd))]);
  return (owner) => replaced.has(owner);
}

function printSummary(name: string, { notes, madeUp }: Redacted): void {
  const places = [...madeUp].flatMap(([{ request }, findings]) =>
    findings.map(({ part }) => {
      const address = findings.reduce((text, { value }) => text.replaceAll(value, '*'), shortAddress(request));
      return { place: describePart(part), address };
    }),
  );
  const lines = [
    ...summarizeRedaction(notes),
    ...section(
      'Made up by the page, so a replay accepts a new value. To require the recorded one, name it in recordings.exactParams:',
      [...groupBy(places, ({ place }) => place)].map(
        ([place, same]) => `${place} of ${firstOf(same.map(({ address }) => address))}`,
      ),
    ),
  ];
  if (lines.length > 0) process.stderr.write(plainText(`\nSaved ${name}\n${indent(lines.join('\n'))}\n`));
}
