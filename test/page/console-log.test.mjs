import assert from 'node:assert/strict';
import { it } from 'node:test';
import { limits } from '../../src/limits.ts';
import { ConsoleLog } from '../../src/page/console-log.ts';
import { page, script } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

it('keeps the first lines of each level and the latest ones, and counts them all', () => {
  const log = new ConsoleLog();
  const total = limits.consoleLines * 3;
  for (let at = 0; at < total; at++) log.add(at === 5000 ? 'error' : 'log', `line ${at}`);
  assert.ok(log.lines.length <= limits.consoleLines);
  assert.deepEqual([log.count(), log.count('error'), log.hasGaps], [total, 1, true]);
  const texts = log.lines.map(({ text }) => text);
  assert.deepEqual([texts[0], texts[10], texts.at(-1)], ['line 0', 'line 5000', `line ${total - 1}`]);
});

const FLOOD = script(`console.log('Dropped'); for (let n = 0; n < 20; n++) console.log('x'.repeat(999999));`);
const FIRST_TEN = script(`for (let n = 0; n < 10; n++) console.log(n);`);

scenarios(
  'A console past its limit',
  { options: { timeout: 20_000 } },
  {
    'still fails a check on an early error': {
      steps: `${page('<script>throw new Error("Early")</script>')}\n${FIRST_TEN}\n${FLOOD}\nThen the page should have no errors`,
      fails: /it has 1 error:\s+Error: Early/,
    },
    'says that a line may have been dropped': {
      steps: `${page()}\n${FIRST_TEN}\n${FLOOD}\nThen the console should contain "Dropped"`,
      fails: /logged more than is kept/,
    },
  },
);
