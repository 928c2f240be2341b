// Stubs: what answers a request, and when.

import { type DataTable, Given, When } from '@cucumber/cucumber';
import type { Target } from '../src/matching/target';
import { jsonAsWritten, parseRawResponse } from '../src/stubs/raw-response';
import { chunksFrom, labelledRows, responsesFrom } from '../src/stubs/tables';
import { docString, tableCells } from '../support/step-arguments';
import { SELF_TIMED } from '../support/step-options';
import type { StubbedWorld } from '../support/world';

/**
 * Names a target for the rest of the scenario.
 * @example Given the remote ticker is "GET https://ticker.test/public"
 */
Given('the remote {word} is {string}', function (this: StubbedWorld, name: string, target: string) {
  this.stubbed.proxy.defineRemote(name, target);
});

/**
 * Names a target with conditions on the query, headers or body.
 * @example Given the remote search is:
 *   | url        | https://api.test/graphql |
 *   | method     | POST                     |
 *   | operation  | Search                   |
 */
Given('the remote {word} is:', function (this: StubbedWorld, name: string, table: DataTable) {
  this.stubbed.proxy.defineRemote(name, labelledRows(tableCells(table)));
});

/**
 * Serves a folder of fixtures as a site.
 * @example Given the site "https://app.test" is served from "ticker"
 */
Given('the site {string} is served from {string}', function (this: StubbedWorld, site: string, folder: string) {
  this.stubbed.proxy.serve(site, folder);
});

/**
 * Serves a single-page app: as a site, and a navigation to an address with no file gets index.html.
 * @example Given the app "https://app.test" is served from "ticker"
 */
Given('the app {string} is served from {string}', function (this: StubbedWorld, site: string, folder: string) {
  this.stubbed.proxy.serveApp(site, folder);
});

/**
 * Answers with a file, whose extension gives the content type.
 * @example Given the remote ticker returns fixture "remote.json"
 */
Given('{stubTarget} returns fixture {string}', function (this: StubbedWorld, target: Target, fixture: string) {
  this.stubbed.proxy.stub(target, { fixture });
});

/**
 * Answers with a file and a status.
 * @example Given the remote ticker returns fixture "remote.json" with status 500
 */
Given(
  '{stubTarget} returns fixture {string} with status {int}',
  function (this: StubbedWorld, target: Target, fixture: string, status: number) {
    this.stubbed.proxy.stub(target, { fixture, status });
  },
);

/**
 * Answers with a file, after changing its status, headers or JSON.
 * @example Given the remote ticker returns fixture "remote.json" with changes:
 *   | status            | 203   |
 *   | json BTC_ETH.last | "0.5" |
 */
Given(
  '{stubTarget} returns fixture {string} with changes:',
  function (this: StubbedWorld, target: Target, fixture: string, table: DataTable) {
    this.stubbed.proxy.stub(target, { fixture, changes: labelledRows(tableCells(table)) });
  },
);

/**
 * Answers with the untouched bytes of a file, under the content type given.
 * @example Given "/rates" returns fixture "remote.json" as "text/plain; charset=windows-1252"
 */
Given(
  '{stubTarget} returns fixture {string} as {string}',
  function (this: StubbedWorld, target: Target, fixture: string, type: string) {
    this.stubbed.proxy.stub(target, { fixture, headers: { 'content-type': type } });
  },
);

/**
 * Answers with a file wrapped in the callback that the request names.
 * @example Given the remote ticker returns JSONP fixture "remote.json"
 */
Given('{stubTarget} returns JSONP fixture {string}', function (this: StubbedWorld, target: Target, fixture: string) {
  this.stubbed.proxy.stub(target, { fixture, jsonp: true });
});

/**
 * Answers with a file wrapped in a fixed callback.
 * @example Given the remote ticker returns JSONP fixture "remote.json" with the callback "showRates"
 */
Given(
  '{stubTarget} returns JSONP fixture {string} with the callback {string}',
  function (this: StubbedWorld, target: Target, fixture: string, callback: string) {
    this.stubbed.proxy.stub(target, { fixture, jsonp: { callback } });
  },
);

/**
 * Answers with a file wrapped in the callback that the request names in this query parameter.
 * @example Given the remote ticker returns JSONP fixture "remote.json" with the callback in "fn"
 */
Given(
  '{stubTarget} returns JSONP fixture {string} with the callback in {string}',
  function (this: StubbedWorld, target: Target, fixture: string, parameter: string) {
    this.stubbed.proxy.stub(target, { fixture, jsonp: { parameter } });
  },
);

/**
 * Answers with a status and no body.
 * @example Given the remote ticker returns status 404
 */
Given('{stubTarget} returns status {int}', function (this: StubbedWorld, target: Target, status: number) {
  this.stubbed.proxy.stub(target, { status });
});

/**
 * Answers with plain text.
 * @example Given "/greeting" returns text "hello"
 */
Given('{stubTarget} returns text {string}', function (this: StubbedWorld, target: Target, text: string) {
  this.stubbed.proxy.stub(target, { text });
});

/**
 * Answers with JSON, exactly as it is written.
 * @example Given "GET https://api.test/me" returns JSON:
 *   """
 *   {"name": "Ada"}
 *   """
 */
Given('{stubTarget} returns JSON:', function (this: StubbedWorld, target: Target, json: string) {
  this.stubbed.proxy.stub(target, jsonAsWritten(docString(json)));
});

/**
 * Answers with a status, header lines, an empty line and a body.
 * @example Given "POST /orders" returns:
 *   """
 *   201
 *   Location: /orders/7
 *
 *   Created
 *   """
 */
Given('{stubTarget} returns:', function (this: StubbedWorld, target: Target, response: string) {
  this.stubbed.proxy.stub(target, parseRawResponse(docString(response)));
});

/**
 * Answers each request with the next row, and repeats the last.
 * @example Given the remote ticker returns in order:
 *   | status | fixture     | text |
 *   | 503    |             | busy |
 *   | 200    | remote.json |      |
 */
Given('{stubTarget} returns in order:', function (this: StubbedWorld, target: Target, table: DataTable) {
  this.stubbed.proxy.stub(target, responsesFrom(tableCells(table)));
});

/**
 * Answers with a 302 redirect.
 * @example Given "/old" redirects to "https://app.test/next"
 */
Given('{stubTarget} redirects to {string}', function (this: StubbedWorld, target: Target, redirect: string) {
  this.stubbed.proxy.stub(target, { redirect });
});

/**
 * Answers in chunks, each so many ms after the one before.
 * @example Given "/feed" streams:
 *   | after | chunk  |
 *   | 0     | first  |
 *   | 200   | second |
 */
Given('{stubTarget} streams:', function (this: StubbedWorld, target: Target, table: DataTable) {
  this.stubbed.proxy.stub(target, { chunks: chunksFrom(tableCells(table)) });
});

/**
 * Gives the page a network error.
 * @example Given the remote ticker drops the connection
 */
Given('{stubTarget} drops the connection', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.dropConnection(target);
});

/**
 * Leaves requests unanswered.
 * @example Given the remote ticker never responds
 */
Given('{stubTarget} never responds', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.neverRespond(target);
});

/**
 * Sends requests on to the real service.
 * @example Given "https://cdn.test/**" passes through
 */
Given('{stubTarget} passes through', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.passThrough(target);
});

/**
 * Sends requests on, and changes their headers, or the status, headers or JSON of the real answer.
 * @example Given "/api/me" passes through with changes:
 *   | header X-Plan | trial |
 *   | json name     | Ada   |
 */
Given('{stubTarget} passes through with changes:', function (this: StubbedWorld, target: Target, table: DataTable) {
  this.stubbed.proxy.passThrough(target, labelledRows(tableCells(table)));
});

/**
 * Removes the stubs that the target covers.
 * @example Given the remote ticker is no longer stubbed
 */
Given('{stubTarget} is no longer stubbed', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.unstub(target);
});

/**
 * Delays whatever answers the target.
 * @example Given the remote ticker is delayed by 300 ms
 */
Given('{stubTarget} is delayed by {int} ms', function (this: StubbedWorld, target: Target, ms: number) {
  this.stubbed.proxy.delay(target, ms);
});

/**
 * Keeps requests waiting until they are released.
 * @example Given the remote ticker is held
 */
Given('{stubTarget} is held', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.hold(target);
});

/**
 * Lets held requests, and later ones, be answered.
 * @example When the remote ticker is released
 */
When('{stubTarget} is released', SELF_TIMED, async function (this: StubbedWorld, target: Target) {
  await this.stubbed.release(target);
});

/**
 * Says that requests stay open for long, so that steps do not wait for their answer.
 * @example Given "/updates" is a long poll
 */
Given('{stubTarget} is a long poll', function (this: StubbedWorld, target: Target) {
  this.stubbed.proxy.longPoll(target);
});
