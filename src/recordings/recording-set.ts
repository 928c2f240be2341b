// The recordings that one scenario has loaded: the link of the proxy's chain that replays and records.

import path from 'node:path';
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import type { Archive, RecordedRequest } from './entry';
import { locateArchive } from './formats/read-archive';
import { type InputSources, ScenarioInputs } from './made-up/scenario-inputs';
import { OpenRecording } from './open-recording';
import type { Mode, RecordingSettings } from './recording-options';
import type { RecordingContext } from './proxy-recordings';
import { describeClosest } from './replay/closest-entry';
import { EntryIndex } from './replay/entry-index';
import { EntryMatcher } from './replay/entry-matcher';
import { explainPlaceholders, placeholdersShown, type ReplayedEntry } from './replay/placeholder-cause';
import { replay } from './replay/replayed-response';
import { RequestParts } from './replay/request-parts';
import { RunValues } from './replay/run-values';
import { createStore, readCached, type RecordingStore } from './saving/recording-store';
import { saveRecordings } from './saving/save-recordings';

/** A recording that answers requests. Another tool's file has no `recording`, since it is only read. */
interface Source {
  name: string;
  matcher: EntryMatcher;
  recording?: OpenRecording;
}

export interface RecordingSetContext extends RecordingContext {
  mode: Mode;
  isRecordable(method: string, url: URL): boolean;
  /** Those of the scenario that is running. */
  inputs(): InputSources;
}

const EMPTY: Archive = { own: true, entries: [] };

/** Answers requests from the recordings that a scenario has loaded, and records those that it may. */
export class RecordingSet {
  readonly #parts: RequestParts;
  readonly #store: RecordingStore;
  readonly #indexes = new WeakMap<Archive, EntryIndex>();
  /** The newest first. */
  #sources: Source[] = [];
  /** By their files. */
  #opened = new Map<string, OpenRecording>();
  #replayed: ReplayedEntry[] = [];
  #inputs: ScenarioInputs | undefined;
  readonly #settings: RecordingSettings;
  readonly #context: RecordingSetContext;

  constructor(settings: RecordingSettings, context: RecordingSetContext) {
    this.#settings = settings;
    this.#context = context;
    this.#parts = new RequestParts(settings);
    this.#store = createStore(settings.storage);
  }

  /** The one of the library's own recordings that is in use. */
  get current(): OpenRecording | undefined {
    return this.#sources.find(({ recording }) => recording)?.recording;
  }

  set current(recording: OpenRecording | undefined) {
    const files = this.#sources.filter((source) => !source.recording);
    const own = recording && { name: recording.location.name, matcher: recording.matcher, recording };
    this.#sources = own ? [own, ...files] : files;
  }

  /** Opens a file of the recordings folder, which need not exist. `scenario` is empty unless scenarios share the file. */
  async open(filename: string, scenario: string): Promise<OpenRecording> {
    const { cwd, mode } = this.#context;
    const file = path.resolve(cwd, this.#settings.dir, filename);
    const known = this.#opened.get(file);
    if (known) return known;
    const location = { file, name: this.#nameOf(file) };
    const archive = await this.#store.read(location);
    // The scenarios that share a recording all record into it in the run that creates it, whatever their order.
    const joinsIn = () =>
      scenario !== '' &&
      archive?.entries.every(({ scenarios }) => scenarios && !scenarios.includes(scenario)) === true &&
      this.#store.isOfThisRun(location);
    const mayRecord = mode === 'once' ? !archive || joinsIn() : mode !== 'none';
    const matcher = this.#matcherFor(mode === 'all' ? EMPTY : (archive ?? EMPTY), scenario, mayRecord);
    const recording = new OpenRecording(location, scenario, archive, matcher, mayRecord);
    this.#opened.set(file, recording);
    return recording;
  }

  /** Loads a file under the fixtures, which is asked before those loaded so far. */
  async replayFrom(written: string): Promise<void> {
    const { file, billyScope } = locateArchive(this.#context.fixtures, written);
    const name = this.#nameOf(file);
    this.#sources.unshift({ name, matcher: this.#matcherFor(await readCached({ file, name }, billyScope)) });
  }

  /** Whether a request of this method and URL would be replayed or recorded. */
  claims(method: string, url: URL): boolean {
    return (
      this.#sources.some(({ matcher }) => matcher.index.hasAddress(method, url)) ||
      (this.current !== undefined && this.#context.isRecordable(method, url))
    );
  }

  /** Replays a request, records it, or hands it on with hints at why no recording holds it. */
  async handle(request: ChainRequest, next: Next): Promise<ChainResponse> {
    const { method, url, headers, exchange } = request;
    // The scenario may move on to another recording while the body arrives.
    const [sources, current] = [[...this.#sources], this.current];
    if (sources.length === 0) return next(request);
    const isRecordable = this.#context.isRecordable(method, url);
    const offline = isRecordable && (this.#context.mode === 'none' || (current !== undefined && !request.sendOn));
    if (!isRecordable && !this.claims(method, url)) return next(request);

    // Only a request that may be replayed or recorded is worth holding in memory.
    const body = this.claims(method, url) || current ? await request.body.read() : request.body.bytes;
    const sent: RecordedRequest = { method, url: url.href, headers: { ...headers }, body };
    const parts = this.#parts.of(sent);
    let unusable: string | undefined;
    for (const { name, matcher, recording } of sources) {
      const match = matcher.match(parts);
      if (!match || (isRecordable && recording?.prefersLive(match, url))) continue;
      const { entry, repeated } = match;
      match.use();
      if (entry.problem !== undefined) {
        unusable ??= `${name} holds this request, but cannot replay it: ${entry.problem}.`;
        continue;
      }
      if (recording?.mayRecord) recording.served.push(entry);
      if (!repeated) this.#replayed.push({ entry, source: name });
      exchange.answeredBy = { kind: 'recording', name };
      return replay(entry, request, matcher.values, this.#settings);
    }
    if (!isRecordable) return next(request);
    if (current?.mayRecord) return current.record(request, sent, next, this.#settings);

    exchange.hints.push(...this.#placeholderHint(sent, sources));
    exchange.hints.push(...(unusable ? [unusable] : sources.map((source) => this.#explainMiss(source, sent))));
    return next({ ...request, offline: offline || (unusable !== undefined && !request.sendOn) });
  }

  /** Whether a recording has answered a request of this scenario. */
  get hasReplayed(): boolean {
    return this.#replayed.length > 0;
  }

  /** Where the placeholders in a text came from, or `undefined` if it holds none that the page was given. */
  explainPlaceholders(text: string): string | undefined {
    return explainPlaceholders(placeholdersShown(text), this.#replayed);
  }

  /** Forgets the scenario at once, and then saves what it recorded if it passed. */
  async finish(passed: boolean): Promise<void> {
    const [recordings, inputs] = [[...this.#opened.values()], this.#inputs];
    this.#sources = [];
    this.#opened = new Map();
    this.#replayed = [];
    this.#inputs = undefined;
    if (!passed || !inputs || !recordings.some(({ mayRecord }) => mayRecord)) return;
    const { mode, cwd } = this.#context;
    const saving = { settings: this.#settings, parts: this.#parts, store: this.#store };
    await saveRecordings(recordings, { ...saving, again: mode === 'all', cwd, inputs });
  }

  /** A placeholder that a recorded request to the same address holds too is where it belongs, and so is no cause. */
  #placeholderHint({ method, url }: RecordedRequest, sources: Source[]): string[] {
    const recorded = sources.flatMap(({ matcher }) => matcher.index.entries).map(({ request }) => request);
    const addressOf = (href: string) => href.replace(/\?.*/s, '');
    const isExpected = (placeholder: string) =>
      recorded.some(
        (other) =>
          other.method === method && addressOf(other.url) === addressOf(url) && other.url.includes(placeholder),
      );
    const cause = explainPlaceholders(
      placeholdersShown(url).filter((found) => !isExpected(found)),
      this.#replayed,
    );
    return cause ? [cause] : [];
  }

  #explainMiss({ name, matcher, recording }: Source, sent: RecordedRequest): string {
    const { mode } = this.#context;
    if (recording && !recording.opened) {
      const why = this.#settings.mode ? '' : ', the default when CI is set,';
      return `There is no recording ${name}, and the mode "none"${why} never records.\n${recording.advice(mode)}`;
    }
    const lines = [`${name} does not hold this request. ${describeClosest(matcher, sent, this.#settings.redact)}`];
    return [...lines, ...(recording ? [recording.advice(mode)] : [])].join('\n');
  }

  #matcherFor(archive: Archive, scenario?: string, isRecording?: boolean): EntryMatcher {
    const index = this.#indexes.get(archive) ?? new EntryIndex(archive.entries, this.#parts);
    this.#indexes.set(archive, index);
    this.#inputs ??= new ScenarioInputs(this.#context.inputs());
    return new EntryMatcher(index, new RunValues(this.#inputs), scenario, isRecording);
  }

  #nameOf(file: string): string {
    return path.relative(this.#context.cwd, file).replaceAll('\\', '/');
  }
}
