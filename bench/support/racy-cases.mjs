import fc from 'fast-check';

/** What a page does at the end of its chain, the check that follows the click, and the right verdict. */
export const KINDS = [
  { name: 'should see, and it appears', check: 'see', first: '', last: 'Result', passes: true },
  { name: 'should see, and something else appears', check: 'see', first: '', last: 'Other', passes: false },
  { name: 'should not see, and it goes', check: 'not see', first: 'Result', last: '', passes: true },
  { name: 'should not see, and it appears', check: 'not see', first: '', last: 'Result', passes: false },
  { name: 'requested 1 time, and it is', check: 'once', first: '', last: 'request', passes: true },
  { name: 'requested 1 time, and a second follows', check: 'once', first: 'request', last: 'request', passes: false },
];

const link = fc.record({
  by: fc.constantFrom('timer', 'fetch', 'xhr'),
  ms: fc.integer({ min: 0, max: 900 }),
  render: fc.constantFrom('now', 'channel', 'frame'),
});

/** Each case is a chain of one to four delays, each followed by a re-render. */
export function racyCases(count, seed) {
  const chains = fc.sample(fc.array(link, { minLength: 1, maxLength: 4 }), { seed, numRuns: count, unbiased: true });
  return chains.map((chain, id) => ({ id, chain, ...KINDS[id % KINDS.length] }));
}

async function play({ chain, first, last }) {
  const act = (what) => (what === 'request' ? void fetch('/track') : (document.querySelector('p').textContent = what));
  const waits = {
    timer: (ms) => new Promise((done) => setTimeout(done, ms)),
    fetch: (ms) => fetch(`/wait?ms=${ms}`).then((response) => response.json()),
    xhr: (ms) =>
      new Promise((onload) => {
        const request = Object.assign(new XMLHttpRequest(), { onload });
        request.open('GET', `/wait?ms=${ms}`);
        request.send();
      }),
  };
  const renders = {
    now: (render) => render(),
    frame: (render) => requestAnimationFrame(render),
    channel(render) {
      const { port1, port2 } = new MessageChannel();
      port1.onmessage = render;
      port2.postMessage(null);
    },
  };
  act(first);
  for (const [n, { by, ms, render }] of chain.entries()) {
    await waits[by](ms);
    await new Promise(renders[render]);
    document.querySelector('div').innerHTML = `<b>Step ${n + 1}</b>`;
  }
  act(last);
}

/** Serves the cases' pages, the same to every tool. */
export function racySite(cases) {
  return (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    response.setHeader('cache-control', 'no-store');
    if (pathname === '/wait') return void setTimeout(() => response.end('{}'), Number(searchParams.get('ms')));
    if (pathname !== '/') return void response.writeHead(204).end();
    const { chain, first, last } = cases[Number(searchParams.get('case'))];
    const start = `(${play})(${JSON.stringify({ chain, first, last })})`;
    response.setHeader('content-type', 'text/html');
    response.end(
      `<!doctype html><button>Go</button><div></div><p></p><script>document.querySelector('button').onclick = () => ${start}</script>`,
    );
  };
}
