import { describe } from 'node:test';
import { installed } from '../browser/support/rig.mjs';
import { page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { COOKIES, FRAMES, ONE_TIME, RACES, SCRIPTS } from './support/clock-cases.mjs';
import { WATCHED_IN_PAGE } from './support/promise-methods.mjs';

const withWorker = page(`Active<script>
  window.worker = new Worker(URL.createObjectURL(new Blob(['postMessage(0); setTimeout(postMessage, 600000, "Signed out")'])));
  worker.onmessage = ({ data }) => data && show(data);
</script>`);

describe('Firefox', { skip: !installed({ name: 'firefox' }) && 'It is not installed' }, () => {
  scenarios(
    'has one clock',
    { options: { browser: { name: 'firefox' } }, env: { STUBBED_BROWSER_BINARY: undefined } },
    {
      ...{ ...RACES, ...SCRIPTS, ...COOKIES, ...ONE_TIME, ...FRAMES },
      'each method that gives a promise is watched or harmless': WATCHED_IN_PAGE,
      'an absence is not judged after time has passed beside a worker': {
        steps: `${withWorker}\nWhen 11 minutes pass\nThen I should see "Active"\nAnd I should not see "Signed out"`,
        fails: /time has passed for the page, but not for its worker/,
      },
      'a failure says that a worker keeps real time': {
        steps: `${withWorker}\nWhen 11 minutes pass\nThen I should see "Signed out"`,
        fails: /a worker, which this browser cannot watch and which keeps real time/,
      },
    },
  );
});
