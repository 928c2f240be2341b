// The rules of waiting, as tables: what is observed, and what follows from it.
import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import type { PendingTask } from '../../src/injected/tracking/task';
import { type Move, nextMove, type Situation } from '../../src/page/waiting/next-move';
import type { Observation, ObservedRequest, ObservedTask } from '../../src/page/waiting/observation';
import { Observer, PageHabits } from '../../src/page/waiting/observer';
import { NO_SNAPSHOT } from '../../src/page/waiting/page-snapshot';
import { PollingDetector } from '../../src/page/waiting/polling-detector';
import { settleState } from '../../src/page/waiting/settle-state';
import { FOR_EVER, POLLING, SHORT } from '../../src/thresholds';

const URL = 'https://api.test/a';

function task(fields: Partial<ObservedTask>): ObservedTask {
  return { kind: 'other', what: 'a task', id: 1, age: 0, origin: '', busyFor: FOR_EVER, isLoop: false, ...fields };
}

function timer(delay: number, fields: Partial<ObservedTask> = {}): ObservedTask {
  return task({ kind: 'timer', delay, dueIn: delay, busyFor: delay <= SHORT ? FOR_EVER : 0, ...fields });
}

function retry(delay: number, backsOff = true): ObservedTask {
  return timer(delay, { retry: { url: URL, failures: 2, backsOff } });
}

function request(fields: Partial<ObservedRequest> = {}): ObservedRequest {
  return { method: 'GET', url: URL, isLive: false, isDelayed: false, parkedFor: 0, seemsLongPoll: false, ...fields };
}

/** An idle page at the start of a check, but for what is given. */
function observation(given: Partial<Observation>): Observation {
  const dues = (given.tasks ?? []).flatMap(({ dueIn }) => dueIn ?? []);
  const nextDueIn = dues.length > 0 ? Math.min(...dues) : undefined;
  return {
    ...{ purpose: 'check', elapsed: 0, remaining: 5000, grace: 200, clock: 'skip' },
    documents: [{ url: 'https://app.test/', loaded: true, answered: [], reloadSockets: [], nextDueIn }],
    ...{ tasks: [], inBrowser: [], atProxy: [], wasInterrupted: false, silentFrames: 0, scriptCameDuringLook: false },
    ...{ busyWorkers: 0, sleepingWorkers: 0, hasUnwatchedWorker: false, hasOtherWindow: false },
    ...{ changedDuringLook: false, awaitsDelivery: false, isConfirmed: true },
    ...{ hasCalledRealServer: false, pollsRealServer: false, retriedFor: 0, liveRetries: [], endlessRetries: [] },
    ...given,
  };
}

type State = 'unsettled' | 'settled' | 'idle';
const tick = timer(500, { kind: 'interval', busyFor: 0 });
const dialog = task({ kind: 'animation', dueIn: 300, holdsControls: true });
const stream = request({ parked: 'streaming', isLive: true });
const reply = task({ kind: 'reply', socket: URL });
const label = timer(1000, { isTick: true });
const loading = [{ url: 'https://app.test/', loaded: false, answered: [], reloadSockets: [] }];

const PAGES: [name: string, given: Partial<Observation>, state: State, jump?: number][] = [
  ['with nothing pending', {}, 'idle'],
  ['that is loading', { documents: loading }, 'unsettled'],
  [
    'whose loading waits for a held request',
    { documents: loading, atProxy: [request({ parked: 'held', parkedFor: 300 })] },
    'idle',
  ],
  ['with a request', { atProxy: [request()] }, 'unsettled'],
  [
    'with a held request',
    { atProxy: [request({ parked: 'held' })], tasks: [task({ kind: 'request', url: URL })] },
    'idle',
  ],
  ['with a long poll', { atProxy: [request({ parked: 'long poll' })] }, 'settled'],
  ['with a request that seems a long poll', { atProxy: [request({ seemsLongPoll: true })] }, 'settled'],
  [
    'with a request that only the browser knows',
    { inBrowser: [{ method: 'GET', url: URL, waitedFor: 10 }] },
    'unsettled',
  ],
  ['with one that it never finishes', { inBrowser: [{ method: 'GET', url: URL, waitedFor: 1500 }] }, 'settled'],
  ['that changed during the look', { changedDuringLook: true, tasks: [tick] }, 'unsettled'],
  ['to which a message is on its way', { awaitsDelivery: true, tasks: [tick] }, 'unsettled'],
  ['whose frames were looked at once', { isConfirmed: false, tasks: [tick] }, 'unsettled'],

  ['with a short timer', { tasks: [timer(300)] }, 'unsettled', 300],
  ['with a timer that is about to fire', { tasks: [timer(1)] }, 'unsettled'],
  ['with a long timer', { tasks: [timer(3000)] }, 'settled', 3000],
  ['with a timer past the time-out', { tasks: [timer(6000)] }, 'idle'],
  ['with a timer just before the time-out', { tasks: [timer(4900)] }, 'settled', 4800],
  ['with a timer that polls', { tasks: [timer(300, { isLoop: true })] }, 'settled', 300],
  ['with an interval that has ticked', { tasks: [tick] }, 'settled', 500],
  ['with only that, near the time-out', { tasks: [tick], remaining: 600 }, 'settled', 400],
  ['with a spinner', { tasks: [task({ kind: 'animation', busyFor: 0 }), timer(300)] }, 'unsettled', 300],
  ['with the real clock', { clock: 'real', tasks: [timer(300)] }, 'unsettled'],
  ['with a stopped clock', { clock: 'stopped', tasks: [timer(300)] }, 'idle'],
  ['with a stopped clock and a timer of no delay', { clock: 'stopped', tasks: [timer(0)] }, 'unsettled'],

  ['with a timer and a request', { tasks: [timer(300)], atProxy: [request()] }, 'unsettled'],
  [
    'with a timer and a held request',
    { tasks: [timer(300)], atProxy: [request({ parked: 'held' })] },
    'unsettled',
    300,
  ],
  ['with a timer and a stream', { tasks: [timer(300)], atProxy: [stream] }, 'unsettled'],
  ['with a timer and a worker that is not watched', { tasks: [timer(300)], hasUnwatchedWorker: true }, 'unsettled'],
  ['with a worker at work', { busyWorkers: 1 }, 'unsettled'],
  ['with a worker that waits for another thread', { sleepingWorkers: 1 }, 'settled'],
  ['that has sent to a real server', { tasks: [reply], atProxy: [stream] }, 'unsettled'],
  ['that has sent to a stub', { tasks: [reply], atProxy: [request({ parked: 'scripted' })] }, 'idle'],
  ['with a label that ticks, beside a real server', { tasks: [label], atProxy: [stream] }, 'unsettled', 1000],
  ['with that and another timer', { tasks: [label, timer(2500)], atProxy: [stream] }, 'unsettled'],
  ['with a tick that has asked that server', { tasks: [label], atProxy: [stream], pollsRealServer: true }, 'unsettled'],
  ['with a timer and playing media', { tasks: [timer(300), task({ busyFor: 0 })] }, 'unsettled'],
  ['with a timer, after a call to a real server', { tasks: [timer(300)], hasCalledRealServer: true }, 'unsettled'],

  ['with a retry', { tasks: [retry(8000)] }, 'unsettled', 8000],
  [
    'with a retry of a stub, beside a real server',
    { tasks: [retry(8000)], hasCalledRealServer: true },
    'unsettled',
    8000,
  ],
  ['with a retry of a real server', { tasks: [retry(8000)], liveRetries: [URL] }, 'unsettled'],
  ['with one that does not back off', { tasks: [retry(8000, false)], liveRetries: [URL] }, 'idle'],
  ['with a retry past the minute', { tasks: [retry(32_000)], retriedFor: 31_000 }, 'idle'],
  ['with a retry that has proved endless', { tasks: [retry(8000)], endlessRetries: [URL] }, 'idle'],

  ['with an interval, after the last step', { purpose: 'after last step', tasks: [tick] }, 'unsettled', 500],
  ['with one that has had its ticks', { purpose: 'after last step', tasks: [tick], elapsed: 1500 }, 'settled', 500],
  [
    'with a stream, after the last step',
    { purpose: 'after last step', tasks: [timer(300)], atProxy: [stream] },
    'unsettled',
    300,
  ],
  [
    'that polls a real server then',
    { purpose: 'after last step', tasks: [timer(300)], pollsRealServer: true },
    'unsettled',
  ],
  ['with a dialog that opens', { purpose: 'action', tasks: [dialog], hasCalledRealServer: true }, 'unsettled', 300],
  ['with an animation while time passes', { purpose: 'passing time', clock: 'stopped', tasks: [dialog] }, 'settled'],
];

describe('A page', () => {
  for (const [name, given, state, jump] of PAGES) {
    it(`${name} is ${state}${jump ? `, and jumps ${jump} ms` : ''}`, () => {
      const found = settleState(observation(given));
      assert.deepEqual([found.isIdle ? 'idle' : found.isSettled ? 'settled' : 'unsettled', found.jump], [state, jump]);
    });
  }
});

const OPENINGS: [name: string, given: Partial<Observation>, isOpening: boolean][] = [
  ['waits for a dialog that moves', { tasks: [dialog] }, true],
  ['does not wait for a ripple', { tasks: [{ ...dialog, holdsControls: false }] }, false],
  ['does not wait for a dialog that never stops', { tasks: [dialog], elapsed: 2000 }, false],
];

const script = { method: 'GET', url: URL, waitedFor: 0, isScript: true };
const LOADINGS: [name: string, given: Partial<Observation>, isLoading: boolean][] = [
  ['waits for a script', { inBrowser: [script], atProxy: [request()] }, true],
  ['waits for one that has just come', { scriptCameDuringLook: true }, true],
  ['does not wait for a held one', { inBrowser: [script], atProxy: [request({ parked: 'held' })] }, false],
  ['does not give up on a slow server', { inBrowser: [script], atProxy: [request()], remaining: 0 }, true],
  ['gives up on a delay', { inBrowser: [script], atProxy: [request({ isDelayed: true })], remaining: 0 }, false],
];

describe('An action', () => {
  for (const [name, given, isLoading] of LOADINGS) {
    it(name, () => assert.equal(settleState(observation({ purpose: 'action', ...given })).isLoadingScripts, isLoading));
  }
  for (const [name, given, isOpening] of OPENINGS) {
    it(name, () => assert.equal(settleState(observation({ purpose: 'action', ...given })).isOpening, isOpening));
  }
});

const holds = { holds: true } as const;
const fails = { holds: false, failure: () => new Error() } as const;
const exceeded = { ...fails, final: true };
const unsettled: Situation['state'] = { isSettled: false, isIdle: false, needsSecondLook: false, endlessRetries: [] };
const settled = { ...unsettled, isSettled: true };
const idle = { ...settled, isIdle: true };

const MOVES: [name: string, given: Partial<Situation>, move: Move][] = [
  ['a presence that holds', { when: 'presence', verdict: holds }, 'pass'],
  ['an absence that holds too soon', { verdict: holds }, 'wait'],
  ['an absence on the settled page', { verdict: holds, state: settled }, 'pass'],
  ['an absence on a page that has not drawn', { verdict: holds, state: settled, hadDrawn: false }, 'look closer'],
  ['an absence on a page that never settles', { verdict: holds, isTimeUp: true }, 'time out'],
  ['a weak match too soon', { when: 'ready', verdict: { holds: 'once settled' } }, 'wait'],
  ['a weak match at the time-out', { when: 'ready', verdict: { holds: 'once settled' }, isTimeUp: true }, 'pass'],
  ['a failure on a page that may change', { verdict: fails, state: settled, hasStayedIdle: true }, 'wait'],
  ['a failure on a page that has just become idle', { verdict: fails, state: idle }, 'wait'],
  ['a failure on a page that stays idle', { verdict: fails, state: idle, hasStayedIdle: true }, 'fail early'],
  ['no verdict on an idle page', { state: idle, hasStayedIdle: true }, 'wait'],
  ['an exceeded count', { verdict: exceeded }, 'fail'],
  ['a count that retries exceed, so far', { verdict: exceeded, heldButForRetries: true }, 'wait'],
  ['the same at their end', { verdict: exceeded, heldButForRetries: true, state: settled }, 'fail'],
  [
    'the same if they are endless',
    { verdict: exceeded, heldButForRetries: true, state: { ...settled, endlessRetries: [URL] } },
    'pass',
  ],
  ['a timer to skip', { verdict: fails, state: { ...settled, jump: 300 } }, 'jump'],
  [
    'the same before queued tasks have run',
    { verdict: fails, state: { ...settled, jump: 300 }, hadRunTasks: false },
    'look closer',
  ],
];

describe('The next move after', () => {
  const look = { hadRunTasks: true, hadDrawn: true, isTimeUp: false, hasStayedIdle: false, heldButForRetries: false };
  for (const [name, given, move] of MOVES) {
    it(`${name} is to ${move}`, () =>
      assert.equal(nextMove({ when: 'settled', verdict: undefined, state: unsettled, ...look, ...given }), move));
  }
});

const CHAINS: [name: string, delays: number[], rule: keyof typeof POLLING, isPolling: boolean][] = [
  ['four equal rounds over three seconds', [1000, 1000, 1000, 1000], 'inStep', true],
  ['three equal rounds', [2000, 2000, 2000], 'inStep', false],
  ['many quick rounds', [100, 100, 100, 100, 100, 100], 'afterLastStep', false],
  ['rounds that differ, in a step', [900, 901, 902, 903, 904], 'inStep', false],
  ['rounds that differ, after the last step', [900, 901, 902, 903, 904], 'afterLastStep', true],
  ['two equal rounds, at the time-out', [100, 100], 'atTimeout', true],
];

describe('A chain of timers with', () => {
  for (const [name, delays, rule, isPolling] of CHAINS) {
    it(`${name} is ${isPolling ? '' : 'not '}polling`, () => {
      const detector = new PollingDetector(new Set());
      let now = 0;
      const loops = delays.map((delay, id) => {
        const round: PendingTask = timer(delay, { id, variant: String(delay) });
        const found = detector.loopsAmong(1, [round], () => POLLING[rule], now);
        now += delay;
        return found.has(round);
      });
      assert.equal(loops.at(-1), isPolling);
    });
  }
});

it('A look at two frames is not trusted just after a timer has fired, however long the calm before', () => {
  const tab = { pendingRequests: () => [], windows: () => [], hasUnwatchedWorker: () => false };
  const observer = new Observer({ tab, network: { open: () => [], revision: 0 } } as never, new PageHabits(), 'check');
  const isConfirmed = (tasks: PendingTask[], activity: number) => {
    const views = [[], tasks].map((tasks, document) => ({
      state: { ...observation({}).documents[0], document, tasks, activity, called: [] },
    }));
    const seen = observer.observe({ ...NO_SNAPSHOT, views } as never, observation({}), 0, 0);
    observer.learn(settleState(seen));
    return seen.isConfirmed;
  };
  for (let look = 0; look < 5; look++) isConfirmed([timer(300)], 1);
  assert.deepEqual([isConfirmed([], 2), isConfirmed([], 2)], [false, true]);
});
