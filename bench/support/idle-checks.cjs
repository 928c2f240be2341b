const { writeFileSync } = require('node:fs');
const assert = require('node:assert/strict');
const { Then } = require('@cucumber/cucumber');

Then('the checks are timed', { timeout: -1 }, async function () {
  const { stubbed } = this;
  const times = { presence: [], absence: [], failingPresence: [], failingAbsence: [] };
  const time = async (name, check) => {
    const began = performance.now();
    await check();
    times[name].push(performance.now() - began);
  };
  await stubbed.settle();
  for (let round = 0; round < 300; round++) {
    await time('presence', () => stubbed.shouldSee('Blank page'));
    await time('absence', () => stubbed.shouldNotSee('Missing'));
  }
  for (let round = 0; round < 10; round++) {
    await time('failingPresence', () => assert.rejects(stubbed.shouldSee('Missing'), /Expected to see/));
    await time('failingAbsence', () => assert.rejects(stubbed.shouldNotSee('Blank page'), /Expected not to see/));
  }
  writeFileSync('times.json', JSON.stringify(times));
});
