// Time: steps that set, stop and move the page's clock.
import { defineParameterType, Given, When } from '@cucumber/cucumber';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

const UNITS = { ms: 1, millisecond: 1, second: 1000, minute: 60_000, hour: 3_600_000, day: 86_400_000 };

defineParameterType({
  name: 'stubTimeUnit',
  regexp: /(?:ms|milliseconds?|seconds?|minutes?|hours?|days?)/,
  useForSnippets: false,
  transformer: (unit: string) => UNITS[unit.replace(/(?<!^m)s$/, '') as keyof typeof UNITS],
});

/**
 * Sets the page's date and time. Its clock runs on from there, in frames and across navigations.
 * @example Given the time is "2031-12-24T18:00:00Z"
 */
Given('the time is {string}', SELF_TIMED, function (this: StubbedWorld, time: string) {
  return this.stubbed.setTime(time);
});

/**
 * Stops the page's clock, so that a timer with a delay fires only when a step lets time pass.
 * @example Given the clock is stopped
 */
Given('the clock is stopped', SELF_TIMED, function (this: StubbedWorld) {
  return this.stubbed.stopClock();
});

/**
 * Lets ms, seconds, minutes, hours or days pass at once, and fires the timers that fall due.
 * @example When 30 seconds pass
 */
When('{float} {stubTimeUnit} pass(es)', SELF_TIMED, function (this: StubbedWorld, count: number, unit: number) {
  return this.stubbed.passTime(count * unit);
});
