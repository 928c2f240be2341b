// Names each control and place of the page, and looks each name up again before it gives it.
import type { Frame } from '../../browser/tab';
import { StubbedError } from '../../errors';
import type { Listed } from '../../injected/dom/control-list';
import { limits } from '../../limits';
import { type Thing, written } from '../../locator/locator';
import { type ExactName, parseNamed, thingOf } from '../../locator/read-locator';
import { pageCall, run } from '../page-call';
import type { PageTools } from '../page-tools';
import { Finder } from './finder';
import { NameLog } from './name-log';
import { type FrameInPlace, comparePaths, searchFrames } from './search-frames';

interface Entry extends Listed {
  frame: Frame;
  path: number[];
  /** The others of its document, to which `places` points. */
  siblings: Entry[];
  found?: ExactName;
}

const LONGEST_LISTING_MS = 60_000;

/** The names of all that is visible, in the order of the page. */
export async function listControls({ loop, context }: PageTools): Promise<ExactName[]> {
  let frames: Frame[] = [];
  await loop.until({
    when: 'ready',
    judge: (views) => ((frames = views.map(({ frame }) => frame)), { holds: 'once settled' }),
  });
  return loop.bounded('Listing the controls', listIn(frames), context.timeout + LONGEST_LISTING_MS);
}

async function listIn(frames: Frame[]): Promise<ExactName[]> {
  const read = pageCall('listThings');
  const views = await Promise.all(frames.map(async (frame) => ({ frame, value: await run(frame, read) })));
  const search = { place: undefined, read: () => read, wantsOrder: true };
  const listed = await searchFrames(views, { ...search, isEmpty: ({ things = [] }) => things.length === 0 });
  const entries = listed.frames.flatMap((frame) => (frame.isShown ? entriesOf(frame) : []));
  if (entries.length > limits.listedThings) throw tooMany(entries.length);
  await nameAll(entries, frames);
  // A page that keeps changing, as one with a clock does, may have moved on between the list and a look-up.
  return entries.sort((a, b) => comparePaths(a.path, b.path)).flatMap(({ found }) => found ?? []);
}

function entriesOf({ frame, path, value: { things = [] } }: FrameInPlace<{ things?: Listed[] }>): Entry[] {
  const siblings: Entry[] = [];
  for (const thing of things) siblings.push({ ...thing, frame, path: [...path, thing.order], siblings });
  return siblings;
}

/** Gives each the plainest name that finds it alone: its own, its own in a place, or one with an ordinal. */
async function nameAll(entries: Entry[], frames: Frame[]): Promise<void> {
  const own = ({ kind, name }: Entry): ExactName[] =>
    name !== undefined && survivesWriting(name) ? [{ kind, name }] : [];
  const nameless = ({ kind, selector }: Entry): ExactName => (selector ? { name: `css=${selector}` } : { kind });
  const placesOf = (entry: Entry) => entry.places.flatMap((index) => entry.siblings[index]?.found ?? []);
  const inPlaces = (entry: Entry, name: ExactName) =>
    placesOf(entry).flatMap((place) => (place.name === undefined || place.nth ? [] : { ...name, place }));
  const rounds: [propose: (entry: Entry) => ExactName[], mayCount: boolean][] = [
    [own, false],
    [(entry) => inPlaces(entry, own(entry)[0] ?? nameless(entry)), false],
    [own, true],
    [(entry) => [nameless(entry)], true],
  ];
  for (const [propose, mayCount] of rounds) {
    const proposals = entries
      .filter(({ found }) => !found)
      .flatMap((entry) => propose(entry).map((name) => ({ entry, name })));
    const results = await lookUp(
      proposals.map(({ name }) => thingOf('anything', mayCount ? { ...name, nth: 1 } : name)),
      frames,
    );
    for (const [at, { entry, name }] of proposals.entries()) {
      const { counted, positions } = results[at] as Lookup;
      const position = positions.get(keyOf(entry));
      if (position === undefined || (!mayCount && counted > 1)) continue;
      entry.found ??= counted > 1 ? { ...name, nth: position + 1 } : name;
    }
  }
}

interface Lookup {
  counted: number;
  positions: Map<string, number>;
}

/** Finds each thing as a step would. Those that are alike are found once. */
async function lookUp(things: Thing[], frames: Frame[]): Promise<Lookup[]> {
  const distinct = [...new Map(things.map((thing) => [JSON.stringify(thing), thing])).values()];
  const surveys = await Promise.all(frames.map((frame) => run(frame, pageCall('surveyEach', distinct))));
  const results = new Map<string, Lookup>();
  for (const [at, thing] of distinct.entries()) {
    const views = frames.map((frame, index) => ({ frame, value: surveys[index]?.[at] ?? {} }));
    const { counted } = await new Finder(thing, new NameLog(), { isBrief: true }).find(views);
    const positions = new Map(counted.map((match, position) => [keyOf(match), position]));
    results.set(JSON.stringify(thing), { counted: counted.length, positions });
  }
  return things.map((thing) => results.get(JSON.stringify(thing)) as Lookup);
}

function keyOf({ path }: { path: number[] }): string {
  return path.join();
}

/** A step cannot quote every text: a backslash before a quote is lost, and `css=` starts a selector. */
function survivesWriting(name: string): boolean {
  return !/^css=|\\$/.test(name) && parseNamed(written({ name: { type: 'whole', text: name } })) === name;
}

function tooMany(count: number): Error {
  return new StubbedError(
    `The page has ${count.toLocaleString('en')} controls and places, and the step lists at most ${limits.listedThings.toLocaleString('en')}.`,
    'Stub a shorter list.',
  );
}
