// Live connections: stand-ins for WebSocket servers and event streams.

import { type DataTable, Given, Then, When } from '@cucumber/cucumber';
import type { Target } from '../src/matching/target';
import { labelledRows } from '../src/stubs/tables';
import { docString, tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Stands in for a WebSocket server, and agrees to the first subprotocol offered.
 * @example Given "wss://live.test/prices" accepts WebSocket connections
 */
Given('{stubTarget} accepts WebSocket connections', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.acceptWebSockets(target);
});

/**
 * Stands in for a WebSocket server that speaks one subprotocol.
 * @example Given "wss://live.test/prices" accepts WebSocket connections with the subprotocol "v2"
 */
Given(
  '{stubTarget} accepts WebSocket connections with the subprotocol {string}',
  function (this: StubbedWorld, target: Target, subprotocol: string) {
    this.stubbed.proxy.acceptWebSockets(target, { subprotocol });
  },
);

/**
 * Stands in for a source of server-sent events.
 * @example Given "/news" is an event stream
 */
Given('{stubTarget} is an event stream', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.eventStream(target);
});

/**
 * Waits for a connection, then sends a message to every client.
 * @example When "wss://live.test/prices" sends "42"
 */
When('{stubTarget} sends {string}', SELF_TIMED, async function (this: StubbedWorld, target: Target, message: string) {
  await this.stubbed.send(target, message);
});

/**
 * Sends a message that is long or full of quotes.
 * @example When "wss://live.test/prices" sends:
 *   """
 *   {"price": 42}
 *   """
 */
When('{stubTarget} sends:', SELF_TIMED, function (this: StubbedWorld, target: Target, message: string) {
  return this.stubbed.send(target, docString(message));
});

/**
 * Sends a file: a text file as text, any other as a binary message.
 * @example When "wss://live.test/prices" sends fixture "remote.json"
 */
When(
  '{stubTarget} sends fixture {string}',
  SELF_TIMED,
  async function (this: StubbedWorld, target: Target, fixture: string) {
    await this.stubbed.send(target, { fixture });
  },
);

/**
 * Sends a named server-sent event.
 * @example When "/news" sends "Rates are up" as the event "headline"
 */
When(
  '{stubTarget} sends {string} as the event {string}',
  SELF_TIMED,
  async function (this: StubbedWorld, target: Target, message: string, event: string) {
    await this.stubbed.send(target, message, { event });
  },
);

/**
 * Waits for a connection, then closes it for every client.
 * @example When "wss://live.test/prices" closes the connection
 */
When('{stubTarget} closes the connection', SELF_TIMED, async function (this: StubbedWorld, target: Target) {
  await this.stubbed.closeConnections(target);
});

/**
 * Closes a WebSocket with a code; 1006 cuts it off with no goodbye.
 * @example When "wss://live.test/prices" closes the connection with code 4001
 */
When(
  '{stubTarget} closes the connection with code {int}',
  SELF_TIMED,
  async function (this: StubbedWorld, target: Target, code: number) {
    await this.stubbed.closeConnections(target, { code });
  },
);

/**
 * Waits until the page has sent exactly this message on a stubbed WebSocket.
 * @example Then "wss://live.test/prices" should have received "subscribe"
 */
Then(
  '{stubTarget} should have received {string}',
  SELF_TIMED,
  async function (this: StubbedWorld, target: Target, message: string) {
    await this.stubbed.shouldHaveReceived(target, message);
  },
);

/**
 * Waits for a message on a stubbed WebSocket that meets all the rows.
 * @example Then "wss://live.test/prices" should have received a message with:
 *   | json type | subscribe |
 */
Then(
  '{stubTarget} should have received a message with:',
  SELF_TIMED,
  function (this: StubbedWorld, target: Target, table: DataTable) {
    return this.stubbed.shouldHaveReceivedMessageWith(target, labelledRows(tableCells(table)));
  },
);
