import path from 'node:path';
import type { ChainRequest, ChainResponse, Next } from '../http/messages';
import type { Archive, RecordedRequest } from './entry';
import { locateArchive } from './formats/read-archive';
import { Catalog } from './replay/entry-index';
import { RequestParts } from './replay/request-parts';
import { Player } from './replay/entry-matcher';
import type { Mode, RecordingSettings } from './recording-options';
import type { RecordingContext } from './recordings';
import { replay } from './replay/replayed-response';
import { Scope } from './open-recording';
import { createStore, readCached, type Store } from './saving/recording-store';

interface Source {
  name: string;
  player: Player;
  scope?: Scope;
}

const NOTHING: Archive = { own: true, entries: [] };

/** Answers requests from the recordings that a scenario has loaded, and records those that it may. */
export class RecordingSet {
  readonly #parts: RequestParts;
  readonly #store: Store;
  readonly #catalogs = new WeakMap<Archive, Catalog>();
  /** The newest first. */
  #sources: Source[] = [];
  #scopes = new Map<string, Scope>();
  readonly #settings: RecordingSettings;
  readonly #mode: Mode;
  readonly #context: RecordingContext;
  readonly #isRecordable: (method: string, url: URL) => boolean;

  constructor(
    settings: RecordingSettings,
    mode: Mode,
    context: RecordingContext,
    isRecordable: (method: string, url: URL) => boolean,
  ) {
    this.#settings = settings;
    this.#mode = mode;
    this.#context = context;
    this.#isRecordable = isRecordable;
    this.#parts = new RequestParts(settings);
    this.#store = createStore(settings.storage);
  }

  get scope(): Scope | undefined {
    return this.#sources.find(({ scope }) => scope)?.scope;
  }

  set scope(scope: Scope | undefined) {
    const files = this.#sources.filter((source) => !source.scope);
    this.#sources = scope ? [{ name: scope.location.name, player: scope.player, scope }, ...files] : files;
  }

  async open(filename: string, scenario: string): Promise<Scope> {
    const file = path.resolve(this.#context.cwd, this.#settings.dir, filename);
    const known = this.#scopes.get(file);
    if (known) return known;
    const location = { file, name: this.#nameOf(file) };
    const opened = await this.#store.read(location);
    // The scenarios that share a recording all record into it in the run that creates it, whatever their order.
    const joinsIn = () =>
      scenario !== '' &&
      opened?.entries.every(({ scenarios }) => scenarios && !scenarios.includes(scenario)) === true &&
      this.#store.isOfThisRun(location);
    const mayRecord = this.#mode === 'once' ? !opened || joinsIn() : this.#mode !== 'none';
    const catalog = this.#catalog(this.#mode === 'all' ? NOTHING : (opened ?? NOTHING));
    const scope = new Scope(location, scenario, opened, new Player(catalog, scenario, mayRecord), mayRecord);
    this.#scopes.set(file, scope);
    return scope;
  }

  async replayFrom(written: string): Promise<void> {
    const { file, billyScope } = locateArchive(this.#context.fixtures, written);
    const name = this.#nameOf(file);
    this.#sources.unshift({ name, player: new Player(this.#catalog(await readCached({ file, name }, billyScope))) });
  }

  claims(method: string, url: URL): boolean {
    return (
      this.#sources.some(({ player }) => player.catalog.hasAddress(method, url)) ||
      (this.scope !== undefined && this.#isRecordable(method, url))
    );
  }

  async handle(request: ChainRequest, next: Next): Promise<ChainResponse> {
    const { method, url, headers, exchange } = request;
    // The scenario may move on to another recording while the body arrives.
    const [sources, scope] = [[...this.#sources], this.scope];
    if (sources.length === 0) return next(request);
    const isRecordable = this.#isRecordable(method, url);
    const offline = isRecordable && (this.#mode === 'none' || (scope !== undefined && !request.sendOn));
    if (!isRecordable && !this.claims(method, url)) return next(request);

    // Only a request that may be replayed or recorded is worth holding in memory.
    const body = this.claims(method, url) || scope ? await request.body.read() : request.body.bytes;
    const sent: RecordedRequest = { method, url: url.href, headers: { ...headers }, body };
    const parts = this.#parts.of(sent);
    let unusable: string | undefined;
    for (const source of sources) {
      const match = source.player.match(parts);
      if (!match || (isRecordable && source.scope?.prefersLive(match, url))) continue;
      match.take();
      if (match.entry.problem !== undefined) {
        unusable ??= `${source.name} holds this request, but cannot replay it: ${match.entry.problem}.`;
        continue;
      }
      if (source.scope?.mayRecord) source.scope.served.push(match.entry);
      exchange.answeredBy = { kind: 'recording', name: source.name };
      return replay(match.entry, request, source.player.secrets, this.#settings);
    }
    if (!isRecordable) return next(request);
    if (scope?.mayRecord) return scope.record(request, sent, next, this.#settings);

    exchange.hints.push(...(unusable ? [unusable] : sources.map((source) => this.#explain(source, sent))));
    return next({ ...request, offline: offline || (unusable !== undefined && !request.sendOn) });
  }

  /** Forgets the scenario at once, and then saves what it recorded if it passed. */
  async finish(passed: boolean): Promise<void> {
    const scopes = [...this.#scopes.values()];
    [this.#sources, this.#scopes] = [[], new Map<string, Scope>()];
    if (!passed || !scopes.some(({ mayRecord }) => mayRecord)) return;
    const { saveScopes } = require('./saving/save-recordings') as typeof import('./saving/save-recordings');
    const settings = this.#settings;
    const mode = this.#mode;
    const context = this.#context;
    await saveScopes(scopes, {
      settings,
      again: mode === 'all',
      cwd: context.cwd,
      parts: this.#parts,
      store: this.#store,
    });
  }

  #explain({ name, player, scope }: Source, sent: RecordedRequest): string {
    if (scope && !scope.opened) {
      const why = this.#settings.mode ? '' : ', the default when CI is set,';
      return `There is no recording ${name}, and the mode "none"${why} never records.\n${scope.advice(this.#mode)}`;
    }
    const { explainMiss } = require('./replay/closest-entry') as typeof import('./replay/closest-entry');
    const lines = [`${name} does not hold this request. ${explainMiss(player.catalog, sent, this.#settings.redact)}`];
    return [...lines, ...(scope ? [scope.advice(this.#mode)] : [])].join('\n');
  }

  #catalog(archive: Archive): Catalog {
    const catalog = this.#catalogs.get(archive) ?? new Catalog(archive.entries, this.#parts);
    this.#catalogs.set(archive, catalog);
    return catalog;
  }

  #nameOf(file: string): string {
    return path.relative(this.#context.cwd, file).replaceAll('\\', '/');
  }
}
