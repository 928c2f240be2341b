const fs = require('node:fs');
const { Then } = require('@cucumber/cucumber');

const print = (figures) => console.log(`FIGURES ${JSON.stringify(figures)}`);
let began;

Then("the page's time is noted", async function () {
  print({ took: await this.stubbed.runScript('return window.took') });
});

Then('the clock starts', () => {
  began = performance.now();
});

Then('the clock and the memory are read after {int} more scenarios', (count) => {
  const each = (performance.now() - began) / count;
  const browser = descendants(process.pid).reduce((sum, pid) => sum + proportionalMegabytes(pid), 0);
  print({ each, runner: process.memoryUsage.rss() / 2 ** 20, browser });
});

function descendants(pid) {
  const childrenOf = (task) => fs.readFileSync(`/proc/${pid}/task/${task}/children`, 'utf8').match(/\d+/g) ?? [];
  const children = whileAlive([], () => fs.readdirSync(`/proc/${pid}/task`)).flatMap((task) =>
    whileAlive([], () => childrenOf(task)),
  );
  return children.flatMap((child) => [child, ...descendants(child)]);
}

/** Pages that processes share are counted once in all. */
function proportionalMegabytes(pid) {
  return whileAlive(0, () => /^Pss:\s+(\d+)/m.exec(fs.readFileSync(`/proc/${pid}/smaps_rollup`, 'utf8'))[1] / 1024);
}

function whileAlive(otherwise, read) {
  try {
    return read();
  } catch {
    return otherwise;
  }
}
