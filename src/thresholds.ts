// Every number that decides how long a step waits. All are in ms, unless they count something.
// The code in the page imports this file too, so it must import nothing itself.

/** A timer or animation up to this long is part of what the page is doing now. A longer one is for later. */
export const SHORT = 1000;
/**
 * How long a few short timers or animations in a row may take. An action gives a dialog this long to stop moving, a
 * scenario's end gives it to a debounce that is made of an interval, and a page gets it to settle once a check holds.
 */
export const SHORT_CHAIN = 1500;
/** Stands for "no limit" in data that travels as JSON, which has no Infinity. */
export const FOR_EVER = 1e9;
/** How long to wait for what may never come: a permission, a download in place of a page, the end of an unread answer. */
export const UNSURE_END = 1000;
/** How long a real server is given to reply to what an action made the page send over a socket. */
export const SOCKET_REPLY = 500;

/** When a chain of timers or requests is taken for polling, which never ends and so is not waited for. */
export interface PollingRule {
  /** How many rounds with the same delay, the same request or the same animation make a loop. */
  equalRounds: number;
  /** How many rounds from one place in the code make a loop when they differ, as they do with jitter. */
  variedRounds: number;
  /** How long the rounds must have gone on. */
  span: number;
  /** How long a script must have been drawing frame after frame. */
  drawing: number;
}

export const POLLING = {
  /** Long enough for a countdown, a few retries or a fade to finish. */
  inStep: { equalRounds: 4, variedRounds: Infinity, span: 3000, drawing: 1000 },
  /** After the last step nothing waits for a drawing, and a loop with jitter must not cost the whole time-out. */
  afterLastStep: { equalRounds: 4, variedRounds: 5, span: 3000, drawing: 0 },
  /** The same for a loop that takes real time and has shown its requests, which every scenario of its app pays for. */
  requestsAfterLastStep: { equalRounds: 3, variedRounds: 5, span: 1000, drawing: 0 },
  /** At the time-out, whatever is still coming round is a loop. */
  atTimeout: { equalRounds: 2, variedRounds: 3, span: 0, drawing: 0 },
} satisfies Record<string, PollingRule>;

/** A pause between two frames that is longer than this ends a script's animation. */
export const FRAME_GAP = 250;
/** A script that has drawn for this long is an animation. Neither an action nor time that passes waits for that. */
export const SCRIPTED_ANIMATION = 100;
/** A browser takes a few drawings to begin scrolling smoothly, and says nothing if there is nowhere to go. */
export const STILL_DRAWINGS = 5;
/** After the last step, a request that a real server has left open this long is taken for a long poll. */
export const LONG_POLL = 2000;

/** How long retries are followed beyond the time-out, where time can be skipped, and where it must be waited for. */
export const RETRIES = { skipped: 60_000, waited: 10_000 };
/** A request that has been retried this often will not be given up. */
export const MOST_RETRIES = 60;
/** A request that begins this soon after a timer fired is put down to that timer. */
export const CAUSED_BY_TIMER = 250;

/** Once a request has been parked this long, what it may be holding up is put down to it. */
export const STALLED = 200;
/** How long a message that came over a socket or a stream, from another window or by a broadcast, is given to take effect. */
export const DELIVERY = 150;
/** The longest timer that a failed action is put down to. */
export const COUNTDOWN = 60_000;

/** How long whatever the library does not watch gets to show itself, before a check fails without waiting further. */
export const graceFor = (timeout: number): number => Math.min(timeout / 25, 400);
/** The pause between two looks at a page that wakes nobody, and between two searches for notifications. */
export const BETWEEN_LOOKS = 50;
/** How long a look that was under way at the time-out may still take. */
export const OVERTIME = 2000;
/** How long before Cucumber's own time-out a check in a user's step gives up, so that its failure is the one shown. */
export const BEFORE_STEP_ENDS = 300;
/** How long a frame may take to answer a look, before the others are judged without it. */
export const FRAME_ANSWER = 1000;
/** From this many elements on, reading a document takes long enough to be given time of its own: this much for each. */
export const BIG_PAGE = { elements: 10_000, msEach: 0.1 };
/** How many calm looks in a row settle a page with frames, when something keeps changing in one of them. */
export const CALM_LOOKS = 4;
/** How long a look waits for the page's queued tasks, and for the next drawing of the top frame and of another. */
export const LOOK_PATIENCE = { tasks: 100, topFrame: 1000, otherFrame: 250 };

/** A timer that is due sooner than this is waited for, since a jump would take as long. */
export const SHORTEST_JUMP = 3;
/** After this many jumps in one step, the page fires timers one after another by itself, which is much faster. */
export const SINGLE_JUMPS = 10;
/** While skipping, it does so only for timers that are this close together, and only this far before the next look. */
export const TIMER_RUN = { gap: 100, length: 300 };
/** A long animation, or one with many keyframes, is skipped in this many steps, so that what it shows midway is seen. */
export const ANIMATION_STEPS = 8;
/** A script that reads a stopped clock this often without a break is waiting for it to move. */
export const SPIN_READINGS = 50_000;
/** How much real time one step may spend on letting time pass. */
export const PASSING_TIME = 120_000;

/** A notification that goes this soon after a click, a key or an answer was closed by that, not by itself. */
export const DISMISSAL = 1000;
