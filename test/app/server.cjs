// An app for the tests. routes.json maps each path to a JavaScript expression, whose result the page shows.
const { execFile } = require('node:child_process');
const http = require('node:http');
const https = require('node:https');
const { text } = require('node:stream/consumers');

const helpers = {
  require,
  sleep: (ms) => new Promise((resolve) => setTimeout(resolve, ms)),
  viaFetch: (url, options) => fetch(url, options).then((answer) => (answer.ok ? answer.text() : answer.status)),
  viaHttp: (url, options = {}) =>
    new Promise((resolve, reject) => {
      (url.startsWith('https') ? https : http).get(url, options, (answer) => resolve(text(answer))).on('error', reject);
    }),
  viaProgram: (program, ...args) =>
    new Promise((resolve) => execFile(program, args, (error, output, complaint) => resolve(output || complaint))),
};
const AsyncFunction = (async () => {}).constructor;

const server = http.createServer(async (request, response) => {
  const url = new URL(request.url, 'http://app');
  response.setHeader('content-type', 'text/html; charset=utf-8');
  const code = require('./routes.json')[url.pathname.slice(1)];
  if (!code) return response.end('<!doctype html><body>Home');
  const scope = { ...helpers, request, response };
  const run = new AsyncFunction(...Object.keys(scope), `return ${code}`);
  const result = await run(...Object.values(scope)).catch((error) => `error ${error.cause?.code ?? error.message}`);
  response.end(`<body>Got ${result}.`);
});
server.listen(process.env.PORT, '127.0.0.1');
