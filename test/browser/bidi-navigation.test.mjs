// Firefox's race cannot be brought about at will, so these replay its messages.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { BidiWindow } from '../../src/browser/bidi/bidi-window.ts';

async function restartedNavigation(method, params) {
  const send = () => Promise.reject(new Error('unknown error: A new navigation interrupted an unfinished navigation'));
  const window = new BidiWindow(send, 'tab');
  const navigating = window.navigate('http://a.test/');
  await Promise.race([navigating, nextTurn()]);
  window.handleEvent({ method, params: { context: 'tab', navigation: 'second', ...params } });
  return navigating;
}

it('follows a navigation that Firefox starts over', () =>
  assert.doesNotReject(restartedNavigation('browsingContext.navigationCommitted', { url: 'https://a.test/' })));

it('fails with the reason if that one fails', () =>
  assert.rejects(
    restartedNavigation('network.fetchError', { request: {}, errorText: 'NS_ERROR_NET_RESET' }),
    /NET_RESET/,
  ));
