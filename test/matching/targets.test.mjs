import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { gzipSync } from 'node:zlib';
import { Subject } from '../../src/matching/subject.ts';
import { toTarget } from '../../src/matching/target.ts';

function request(line, { headers = {}, body = '' } = {}) {
  const [, method = 'GET', url] = /^(?:([A-Z]+) )?(.*)$/.exec(line);
  return new Subject(method, new URL(url), headers, { bytes: Buffer.from(body) });
}

describe('a target', () => {
  // The target, what it matches, and what it does not.
  const cases = [
    [
      'https://a.test/x',
      ['POST https://a.test/x?any=1'],
      ['https://a.test/x/', 'http://a.test/x', 'https://a.test:8443/x', 'https://a.test/X'],
    ],
    ['post https://a.test/x', ['POST https://a.test/x'], ['GET https://a.test/x']],
    ['HTTPS://A.Test:443/x#top', ['https://a.test/x'], []],
    ['https://a.test', ['https://a.test/'], ['https://a.test/x']],
    ['https://a.test/*/b', ['https://a.test/a/b'], ['https://a.test/a/a/b', 'https://a.test/b']],
    ['https://a.test/**/b', ['https://a.test/b', 'https://a.test/a/a/b'], ['https://a.test/ab']],
    ['https://a.test/*.js', ['https://a.test/app.js'], ['https://a.test/appXjs', 'https://a.test/lib/app.js']],
    [
      'https://*.a.test/',
      ['https://b.a.test/'],
      ['https://a.test/', 'https://c.b.a.test/', 'https://evil.test/.a.test/'],
    ],
    ['https://**.a.test/', ['https://c.b.a.test/'], ['https://evil.test/x.a.test/', 'https://b.a.test.evil.test/']],
    ['*://a.test:*/', ['http://a.test:81/', 'wss://a.test/'], ['http://b.test/']],
    ['https://**', ['https://a.b.test:8/c/d'], ['http://a.test/']],
    ['**/api/*', ['http://a.test/api/x', 'https://b.test/v1/api/y'], ['http://a.test/api/x/y']],
    ['//cdn.test/lib.js', ['http://cdn.test/lib.js', 'https://cdn.test/lib.js'], ['https://a.test/lib.js']],
    [
      '/x?b=2&a=1',
      ['http://a.test/x?a=1&c=3&b=2'],
      ['http://a.test/x?a=1', 'http://a.test/x?a=1&b=22', 'http://a.test/xyb=2&a=1'],
    ],
    ['/x?a=1&a=2', ['http://a.test/x?a=2&a=1'], ['http://a.test/x?a=1']],
    ['/x?q=a b', ['http://a.test/x?q=a+b', 'http://a.test/x?q=a%20b'], ['http://a.test/x?q=a%2Bb']],
    ['/x?q=%E9', ['http://a.test/x?q=%e9'], ['http://a.test/x?q=%E8']],
    ['/x?fields=*', ['http://a.test/x?fields=*'], ['http://a.test/x?fields=name']],
    ['https://bücher.test/café au lait', ['https://xn--bcher-kva.test/caf%c3%a9%20au%20lait'], []],
    ['/a%2Fb', ['http://a.test/a%2fb'], ['http://a.test/a/b']],
    ['/a%2A', ['http://a.test/a*'], ['http://a.test/ab']],
    ['/a|b[1](2)+$', ['http://a.test/a%7Cb%5B1%5D(2)+$'], []],
    ['http://[::1]:8080/', ['http://[::1]:8080/'], ['http://[::1]/']],
    ['GET ~/users/\\d+$', ['https://a.test/users/7'], ['https://a.test/users/7?x', 'PUT https://a.test/users/7']],
    [/users/g, ['https://a.test/users', 'https://a.test/users'], ['https://a.test/']],
    [{ url: '/x', 'exact query': 'b=2&a=1' }, ['http://a.test/x?a=1&b=2'], ['http://a.test/x?a=1&b=2&c=3']],
    [{ url: '/x', 'exact query': '' }, ['http://a.test/x'], ['http://a.test/x?a']],
    [({ query }) => query.id > 5, ['http://a.test/?id=6'], ['http://a.test/?id=5']],
  ];
  for (const [input, hits, misses] of cases) {
    const target = toTarget(input);
    it(`${target}`, () => {
      for (const line of hits) assert.deepEqual(target.differences(request(line)), [], line);
      for (const line of misses) assert.equal(target.matches(request(line)), false, line);
    });
  }
});

describe('a row', () => {
  const multipart = {
    headers: { 'content-type': 'multipart/form-data; boundary=B' },
    body: '--B\r\nContent-Disposition: form-data; name="who"\r\n\r\nZoë\r\n--B--\r\n',
  };
  const cases = [
    [
      { 'Header Authorization': '~^Bearer' },
      { headers: { authorization: 'Bearer x' } },
      { headers: { authorization: 'Basic x' } },
      /header authorization differs: "Basic x", not \/\^Bearer\//,
    ],
    [{ 'header x': '\\~a' }, { headers: { x: '~a' } }, {}, /header x is missing/],
    [
      { 'json id': '9007199254740993' },
      { body: '{"id":9007199254740993}' },
      { body: '{"id":9007199254740992}' },
      /992.*993/,
    ],
    [
      { 'json a': '[9007199254740993]' },
      { body: '{"a":[9007199254740993]}' },
      { body: '{"a":[9007199254740992]}' },
      /992.*993/,
    ],
    [{ 'body contains': 'shoes' }, { body: 'red shoes' }, { body: 'hats' }, /does not contain "shoes": hats/],
    [
      { 'body contains': 'shoes' },
      { body: gzipSync('shoes'), headers: { 'content-encoding': 'gzip' } },
      {},
      /it is empty/,
    ],
    [
      { 'json a[1].b': '2' },
      { body: '{"a":[0,{"b":2}]}' },
      { body: '{"a":[0,{"b":3}]}' },
      /JSON at a\[1\]\.b differs: 3, not 2/,
    ],
    [{ 'json a': '"2"' }, { body: '{"a":"2"}' }, { body: '{"a":2}' }, /differs: 2, not "2"/],
    [{ 'json a': '{"x":1,"y":2}' }, { body: '{"a":{"y":2,"x":1}}' }, { body: 'no JSON' }, /is missing/],
    [{ 'json ["a.b"]': null }, { body: '{"a.b":null}' }, { body: '{}' }, /is missing/],
    [{ 'json constructor': '~.' }, { body: '{"constructor":1}' }, { body: '{}' }, /is missing/],
    [{ 'form who': 'Zoë' }, { body: 'who=Zo%C3%AB' }, { body: 'who=Ada' }, /form field who differs: "Ada", not "Zoë"/],
    [{ 'form who': 'Zoë' }, multipart, {}, /is missing/],
    [
      { operation: 'Search' },
      { body: '{"operationName":"Search"}' },
      { body: '{"query":"query SearchAll { a }"}' },
      /operation differs: "SearchAll"/,
    ],
    [
      { operation: 'Search' },
      { body: '[{"query":"# query Old\\nfragment F on T { a } query Search { ...F }"}]' },
      {},
      /is missing/,
    ],
  ];
  for (const [rows, hit, miss, why] of cases) {
    it(JSON.stringify(rows), () => {
      const target = toTarget(rows);
      assert.deepEqual(target.differences(request('POST https://a.test/', hit)), []);
      assert.match(target.differences(request('POST https://a.test/', miss)).join(), why);
    });
  }
});

describe('a target that can never match is refused', () => {
  const cases = [
    ['api.test/users', /Did you mean "https:\/\/api.test\/users"/],
    ['GET localhost:3000/x', /Did you mean "GET http:\/\/localhost:3000\/x"/],
    ['users/7', /Did you mean "\/users\/7"/],
    ['htps://a.test/', /Did you mean "https:\/\/a.test\/"/],
    ['https:/a.test/', /Did you mean "https:\/\/a.test\/"/],
    ['^https://a\\.test', /Did you mean "~\^https/],
    ['*', /Did you mean "\*\*"/],
    ['', /can never match/],
    ['https://a b.test/', /can never match/],
    ['GTE /x', /Did you mean "GET \/x"/],
    ['ANY /x', /Did you mean "\/x"/],
    ['POST wss://a.test/', /Did you mean "wss:\/\/a.test\/"/],
    ['~(', /not a valid regular expression/],
    [{ url: 'GET /x', method: 'POST' }, /its url says GET, its method POST/],
    [{ url: '/x', 'headers Accept': 'a' }, /Did you mean "header Accept"/],
    [{ 'json a..b': 1 }, /not a path into JSON/],
    [{}, /no rows/],
  ];
  for (const [input, message] of cases) {
    it(JSON.stringify(input), () => assert.throws(() => toTarget(input), { name: 'StubbedError', message }));
  }
});
