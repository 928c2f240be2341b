import assert from 'node:assert/strict';
import { json } from 'node:stream/consumers';
import { it } from 'node:test';
import { send } from '../support/client.mjs';
import { proxyFor } from '../support/proxy.mjs';
import { serve } from '../support/servers.mjs';

const call = (name, variables) => ({ operationName: name, query: `query ${name} { x }`, variables });
const batch = (proxy, calls, origin = 'https://a.test') =>
  send(proxy, `${origin}/graphql`, { method: 'POST', body: JSON.stringify(calls) });

it('answers each operation of a batch from its own stub, in order, as one request', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub({ operation: 'Me' }, { body: '{"id":12345678901234567890}' });
  proxy.stub({ operation: 'Item' }, ({ json: [{ variables }] }) => ({ json: variables }));
  proxy.stub({ operation: 'Item', 'json variables.id': '2' }, { json: 'second' });
  const { text, headers } = await batch(proxy, [call('Item', { id: 1 }), call('Me'), call('Item', { id: 2 })]);
  assert.equal(text, '[{"id":1},{"id":12345678901234567890},"second"]');
  assert.equal(headers['content-type'], 'application/json');
  assert.equal((await batch(proxy, [call('Me')])).text, '[{"id":12345678901234567890}]');
  assert.equal(proxy.requestsTo({ operation: 'Item', 'json variables.id': '2' }).length, 1);
  proxy.verify();
});

it('gives a list or an error status to the whole batch', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub({ operation: 'Cart' }, { json: [1, 2] });
  assert.equal((await batch(proxy, [call('Me'), call('Cart')])).text, '[1,2]');
  proxy.stub({ operation: 'Cart' }, { status: 503, json: {} });
  assert.equal((await batch(proxy, [call('Me'), call('Cart')])).status, 503);
  proxy.verify();
});

it('fails for the operation of a batch that nothing answers', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub({ operation: 'Me' }, { json: {} });
  assert.equal((await batch(proxy, [call('Me'), call('Cart')])).status, 502);
  assert.throws(() => proxy.verify(), /operation differs: "Cart", not "Me"/);
});

it('sends a real server only the operations that have no stub', async (t) => {
  const proxy = await proxyFor(t);
  const { url } = await serve(async (request, response) => {
    const calls = await json(request);
    response.end(JSON.stringify(calls.map(({ operationName }) => `${operationName} of ${calls.length}`)));
  });
  proxy.passThrough({ operation: 'Cart' });
  assert.equal((await batch(proxy, [call('Me'), call('Cart')], url)).text, '["Me of 2","Cart of 2"]');
  proxy.stub({ operation: 'Me' }, { json: 'stub' });
  assert.equal((await batch(proxy, [call('Me'), call('Cart')], url)).text, '["stub","Cart of 1"]');
});

it('finds the operation and the variables of an upload', async (t) => {
  const proxy = await proxyFor(t);
  proxy.stub({ operation: 'Upload', 'json variables.title': 'Cat' }, { text: 'stored' });
  const form = new FormData();
  form.append(
    'operations',
    JSON.stringify({ query: 'mutation Upload($file: Upload!) { x }', variables: { title: 'Cat' } }),
  );
  form.append('0', new Blob(['meow']), 'cat.txt');
  const encoded = new Response(form);
  const request = { method: 'POST', headers: Object.fromEntries(encoded.headers), body: await encoded.text() };
  assert.equal((await send(proxy, 'https://a.test/graphql', request)).text, 'stored');
});
