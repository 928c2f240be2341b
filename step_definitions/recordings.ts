// Recordings: replaying traffic, and recording it.

import { Given } from '@cucumber/cucumber';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Replays a named recording from here on, or records it if there is none.
 * @example Given the recording "checkout" is in use
 */
Given('the recording {string} is in use', SELF_TIMED, function (this: StubbedWorld, name: string) {
  return this.stubbed.proxy.useRecording(name);
});

/**
 * Replays a HAR file or a Puffing Billy cache folder under the fixtures, and never changes it.
 * @example Given traffic is replayed from "session.har"
 */
Given('traffic is replayed from {string}', SELF_TIMED, function (this: StubbedWorld, file: string) {
  return this.stubbed.proxy.replayFrom(file);
});
