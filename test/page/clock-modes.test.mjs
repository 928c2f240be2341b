// Skipping must give the verdict that waiting gives. Generated pages are run with each clock, and compared.
import assert from 'node:assert/strict';
import { it } from 'node:test';
import fc from 'fast-check';
import { html, page } from '../support/gherkin.mjs';
import { cucumber, project } from '../support/project.mjs';

const PAGES = Number(process.env.CLOCK_PAGES ?? 24);
const SEED = Number(process.env.CLOCK_SEED ?? 12);

/** Each way of waiting is the source of a function of `ms`. Some are waited for by an absence, and some are not. */
const WAYS = {
  timer: 'sleep',
  longTimer: '(ms) => sleep(1400 + ms)',
  request: "() => fetch('/slow').then((r) => r.text())",
  frames: '() => new Promise((done) => requestAnimationFrame(() => requestAnimationFrame(done)))',
  channel:
    '() => new Promise((done) => { const c = new MessageChannel(); c.port1.onmessage = done; c.port2.postMessage(0) })',
  oneTick: '(ms) => new Promise((done) => { const id = setInterval(() => done(clearInterval(id)), ms) })',
  countdown: 'async (ms) => { for (let n = 0; n < 6; n++) await sleep(ms / 6) }',
  animation: '(ms) => document.body.animate({ opacity: 0.9 }, ms).finished',
  signal: '(ms) => new Promise((done) => (AbortSignal.timeout(ms).onabort = done))',
  otherFrame: "(ms) => new Promise((done) => { onmessage = done; frames[0].postMessage(ms, '*') })",
  hour: '() => sleep(3600000)',
};
const BESIDE = ['', 'setInterval(() => (document.title = Date.now()), 250)', 'setTimeout(() => {}, 3000)'];
const CHECKS = [
  'I should see "End"',
  'I should not see "End"',
  'I should not see "Start"',
  '"/end" should not have been requested',
  '"/end" should have been requested 1 time',
  'I should never have seen "End"',
];

const link = fc.record({ way: fc.constantFrom(...Object.keys(WAYS)), ms: fc.integer({ min: 20, max: 400 }) });
const plan = fc.record({
  // Two long timers would end near the time-out, where real time itself gives either verdict.
  links: fc.uniqueArray(link, { minLength: 1, maxLength: 3, selector: ({ way }) => way }),
  beside: fc.constantFrom(...BESIDE),
});

function scenarioOf({ links, beside }, number) {
  const chain = links.map(({ way, ms }) => `await timed(${WAYS[way]}, ${ms});`).join('\n');
  const frame = links.some(({ way }) => way === 'otherFrame') ? '<iframe src="https://other.test/"></iframe>' : '';
  return `Scenario: ${number}
    ${page(`<p id="state">Start</p><button>Go</button>${frame}<script>
      ${beside};
      async function timed(wait, ms) {
        const [date, now] = [Date.now(), performance.now()];
        await wait(ms);
        const [byDate, byNow] = [Date.now() - date, performance.now() - now];
        if (Math.abs(byDate - byNow) > 50 || (wait === sleep && byDate < ms - 1)) throw new Error('The clocks disagree');
      }
      document.querySelector('button').onclick = async () => {
        ${chain}
        state.textContent = 'End';
        fetch('/end');
      };
    </script>`)}
    When I click "Go"
    Then ${CHECKS[number % CHECKS.length]}
    And the page should have no errors`;
}

it('gives the same verdicts whether time is skipped or waited for', async () => {
  const written = fc.sample(plan, { seed: SEED, numRuns: PAGES, unbiased: true }).map(scenarioOf);
  const feature = `@stubbed\nFeature: Clocks\nBackground:
    Given "/end" returns status 204
    And "/slow" returns text "x"
    And "/slow" is delayed by 80 ms
    ${html('https://other.test/', "<script>onmessage = ({ data }) => setTimeout(() => parent.postMessage(1, '*'), data)</script>")}
    ${written.join('\n')}`;
  const verdicts = async (clock) => {
    const dir = project({ 'features/clocks.feature': feature }, { clock });
    const { scenarios, output } = await cucumber(dir, { args: ['--parallel', clock === 'real' ? '3' : '1'] });
    assert.equal(scenarios.length, PAGES, output);
    for (const { message } of scenarios) assert.doesNotMatch(message, /The clocks disagree|did not settle/);
    return scenarios.sort((a, b) => a.name - b.name).map(({ passed }) => passed);
  };
  const [waited, skipped] = [await verdicts('real'), await verdicts('skip')];
  assert.deepEqual(
    written.filter((_, at) => waited[at] !== skipped[at]),
    [],
  );
  assert.ok(waited.includes(true) && waited.includes(false));
});
