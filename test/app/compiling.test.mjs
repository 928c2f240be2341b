import { scenarios } from '../support/project.mjs';
import { appWith, shows } from './support.mjs';

const routes = {
  page: "sleep(2500).then(() => 'compiled')",
  api: "(console.log('Compiling /api'), sleep(2500).then(() => 'compiled'))",
  hangs: 'new Promise(() => {})',
  links: `'<a href="/page">Next</a>' + ['api', 'hangs'].map((path) =>
    \`<button onclick="fetch('/\${path}').then((r) => r.text()).then((t) => out.innerHTML = t)">\${path}</button>\`) + '<p id=out>'`,
};
const options = { timeout: 1500, proxy: { inactivityTimeout: 1000 }, app: { command: 'node server.cjs' } };

scenarios(
  'an app that compiles for longer than the time-out',
  { files: appWith(routes), options },
  {
    'is waited for at a visit': shows('page', 'compiled'),
    'is waited for after a click': 'When I visit "/links"\nAnd I click "Next"\nThen I should see "Got compiled"',
    'is waited for at a request for data, if it says so':
      'When I visit "/links"\nAnd I click "api"\nThen I should see "Got compiled"',
    'is not waited for if it only hangs': {
      steps: 'When I visit "/links"\nAnd I click "hangs"\nThen I should see "Got compiled"',
      fails: [/Waited 1500 ms/, /Still pending:\s+GET http:\/\/localhost:\d+\/hangs/],
    },
  },
);
