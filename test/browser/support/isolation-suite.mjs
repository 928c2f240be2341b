import assert from 'node:assert/strict';
import { it } from 'node:test';
import { html, script } from './rig.mjs';
import { A, LATECOMERS, TRACES } from './traces.mjs';

/** `has` lists what the browser has of the traces' `only`, and `wipe` if it has the cheap reset. */
export function isolationTests(rig, has) {
  // A test that passes has shown that it left nothing, so the next can do without a new context.
  const isSlowToReset = !has.includes('wipe');

  for (const [name, trace] of Object.entries(TRACES)) {
    if (trace.only && !has.includes(trace.only)) continue;
    it(`leaves nothing of ${name}`, async () => {
      const { origin = A } = trace;
      await rig.visit(`${origin}/`);
      await trace.leave(rig);
      if (!trace.inSameDocument) await rig.visit(`${origin}/again`);
      if (!trace.isPrevented) assert.equal(await trace.isThere(rig), true, 'The test cannot see this trace');

      const reset = await rig.reset();
      if (trace.isOnBlankPage) assert.ok(!(await rig.run(`return ${trace.isOnBlankPage}`)), 'It is on the blank page');
      await rig.visit(`${origin}/`);
      assert.equal(await trace.isThere(rig), false, 'It is still there');
      if (trace.wiped && has.includes('wipe')) assert.equal(reset, 'wipe');
      rig.skipsNextReset = isSlowToReset;
    });
  }

  if (has.includes('wipe')) {
    it('runs the scripts of a page that is opened right after a wipe, and not those of the cache', async () => {
      rig.answer(`${A}/`, html('<script src="/round.js"></script>'));
      for (let round = 0; round < 30; round++) {
        rig.answer(`${A}/round.js`, script(`window.round = ${round}`, { 'cache-control': 'max-age=999' }));
        await rig.visit(`${A}/`);
        assert.equal(await rig.run('return window.round'), round);
        await rig.reset();
      }
    });
  }

  for (const [name, arrange] of Object.entries(LATECOMERS)) {
    it(`is not reached by ${name}`, async () => {
      let endScenario;
      await rig.visit(`${A}/`);
      await arrange(rig, new Promise((resolve) => (endScenario = resolve)));
      await rig.reset();
      endScenario();
      for (const path of ['/1', '/2']) await rig.visit(A + path);
      assert.deepEqual(rig.requested(), [`${A}/1`, `${A}/2`]);
      assert.equal(await rig.run('return sessionStorage.length + localStorage.length'), 0);
      rig.skipsNextReset = isSlowToReset;
    });
  }
}
