import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { Subject } from '../../src/matching/subject.ts';
import { toTarget } from '../../src/matching/target.ts';
import { nearest } from '../../src/text/nearest.ts';

const request = (path, body = '') =>
  new Subject('POST', new URL(path, 'https://eu.a.test'), {}, { bytes: Buffer.from(body) });
const DEEP = `{"a":1,"b":${'['.repeat(600)}${']'.repeat(600)}}`;

describe('a target that misses only because of how it was typed', () => {
  // The target, the request, and the advice.
  const slips = [
    ['/orders?id=*', request('/orders?id=35'), /\* is no wildcard.*\| query id \| ~\^\.\*\$ \|/],
    ['/orders?id=a.*', request('/orders?id=ab/c'), /is no wildcard/],
    ['/orders?id={id}', request('/orders?x=1&id=35'), /\{id\} is no wildcard/],
    ['/orders?*', request('/orders?id=35'), /leave it out/],
    [{ 'exact query': 'id=*' }, request('/orders?id=35'), /\* is no wildcard/],
    ...[':id', '{id}', '{{id}}', '${id}', '<id>', '[id]'].map((id) => [
      `/users/${id}/posts`,
      request('/users/7/posts'),
      /write a star: \/users\/\*\/posts/,
    ]),
    ['/files/:name.json', request('/files/a.json'), /\/files\/\*\.json/],
    ['https://{region}.a.test/x', request('/x'), /\*\.a\.test/],
    ['/users/\\d+', request('/users/7'), /needs a ~ before it: "~\/users\/\\d\+"/],
    ['/api/.*', request('/api/a/b'), /needs a ~/],
    ['/o’brien', request("/o'brien"), /has ’ \(U\+2019\).*as it was sent: \/o'brien/],
    ["/o'brien", request('/o’brien'), /lacks ’ \(U\+2019\)/],
    ['/sign–in', request('/sign-in'), /U\+2013/],
    ['/track\u200b', request('/track'), /an invisible character \(U\+200B\)/],
    ['/caf\uFFFD/*', request('/café/7'), /not UTF-8/],
    ['/s?q=cr\uFFFDme', request('/s?q=crème'), /not UTF-8/],
    ['/s?q=a\u00a0b', request('/s?q=a+b'), /a special space \(U\+00A0\)/],
    ['~/café', request('/café'), /percent-encoded URL: .*caf%C3%A9/],
    ['~/tra\u00adck', request('/track'), /invisible/],
    [{ 'json name': 'O’Brien' }, request('/', `{"name":"O'Brien"}`), /U\+2019/],
    [{ 'json id': '“7”' }, request('/', '{"id":"7"}'), /U\+201C/],
    [{ 'json id': '*' }, request('/', '{"id":7}'), /write ~\.\*/],
    [{ 'body contains': '“id”' }, request('/', '{"id":7}'), /U\+201C/],
    [{ 'json a': '1' }, request('/', DEEP), /nests deeper than the limit of 500 levels/],
  ];
  for (const [input, sent, advice] of slips) {
    it(`says what to write for ${JSON.stringify(input)}`, () => {
      const target = toTarget(input);
      assert.match(target.slipsAgainst(sent).join(), advice);
      assert.match(target.differences(sent).join(), advice);
    });
  }

  it('is not one that truly differs', () => {
    for (const [input, sent] of [
      ['/orders?id=36', request('/orders?id=35')],
      ['/orders?id=*', request('/orders')],
      ['/orders?id=a*', request('/orders?id=b1')],
      ['/rows?select=%2A', request('/rows?select=id')],
      ['/rows?filter={"a":1}', request('/rows?filter={"a":2}')],
      ['DELETE /users/:id', request('/users/7')],
      ['/users/:id', request('/users/7/posts')],
      ['/users/%3Aid', request('/users/7')],
      ['/users:batchGet', request('/users:list')],
      ['/users/*', request('/users/7/posts')],
      ['/café', request('/cafe')],
      ['/caf\uFFFD', request('/cafe')],
      [{ 'json name': 'O’Neil' }, request('/', `{"name":"O'Brien"}`)],
    ]) {
      assert.deepEqual(toTarget(input).slipsAgainst(sent), [], JSON.stringify(input));
    }
  });

  it('is refused with its plain form when it can match nothing', () => {
    assert.throws(() => toTarget('“/orders”'), /Did you mean "\/orders"/);
    assert.throws(() => toTarget('\u200bhttps://a.test/'), /Did you mean "https:\/\/a.test\/"/);
  });
});

it('does not call JSON that is nested too deeply missing', () => {
  assert.doesNotMatch(toTarget({ 'json a': '1' }).differences(request('/', DEEP)).join(), /missing/);
});

describe('a suggestion', () => {
  it('is made for a slip of the hand, or a part that was left out', () => {
    for (const [typed, meant] of [
      ['shpo', 'shop'],
      ['GTE', 'GET'],
      ['al', 'all'],
      ['a.jsn', 'a.json'],
      ['user', 'user.json'],
      ['user.json', 'api/user.json'],
      ['users.json', 'user.json'],
      ['itme-added', 'item-added'],
    ]) {
      assert.equal(nearest(typed, ['other', meant]), meant);
    }
  });

  it('is not made for another word', () => {
    for (const [typed, other] of [
      ['status', 'url'],
      ['app', 'log'],
      ['7.html', 'a.html'],
      ['me.json', 'a.json'],
      ['proxy.foo', 'proxy.host'],
      ['', 'a'],
      ['POST', 'PUT'],
    ]) {
      assert.equal(nearest(typed, [other]), undefined, typed);
    }
  });

  it('is left out of the errors of a target', () => {
    for (const input of ['FETCH /a', 'ftp://a.test/', { status: '200' }]) {
      assert.throws(
        () => toTarget(input),
        ({ message }) => !/Did you mean|undefined/.test(message),
      );
    }
  });
});
