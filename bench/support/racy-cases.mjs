// Seeded pages on which a click has its effect only after a while, and the right verdict of a check that follows it.
import fc from 'fast-check';

/** What comes between the click and its effect. */
export const CAUSES = {
  shortDelays: 'One to four delays of up to 0.9 s',
  slowRequest: 'A request of 1 to 5 s',
  longTimer: 'A timer of 1 to 5 s',
  retries: 'One to three retries with back-off',
  toast: 'A toast that hides after 2 to 5 s',
};

/** What a page does at the click and at the end of its chain, the check that follows the click, and the right verdict. */
const CHECKS = [
  { name: 'should see, and it appears', check: 'see', first: '', last: 'Result', passes: true },
  { name: 'should see, and something else appears', check: 'see', first: '', last: 'Other', passes: false },
  { name: 'should not see, and it goes', check: 'not see', first: 'Result', last: '', passes: true },
  { name: 'should not see, and it appears', check: 'not see', first: '', last: 'Result', passes: false },
  { name: 'requested 1 time, and it is', check: 'once', first: '', last: 'request', passes: true },
  { name: 'requested 1 time, and a second follows', check: 'once', first: 'request', last: 'request', passes: false },
];
const TOAST_CHECKS = [
  ...CHECKS.filter(({ last }) => last === 'Result'),
  { name: 'should not see, and something else appears', check: 'not see', first: '', last: 'Other', passes: true },
];

export const KINDS = Object.values(CAUSES).flatMap((cause) =>
  (cause === CAUSES.toast ? TOAST_CHECKS : CHECKS).map((check) => ({ cause, ...check })),
);

const between = (min, max) => fc.integer({ min, max });

/** A delay, and the way in which the page renders after it. */
const link = (ways, ms, more) =>
  fc.record({ by: fc.constantFrom(...ways), ms, render: fc.constantFrom('now', 'channel', 'frame'), ...more });
const chainOf = (...links) => fc.record({ chain: fc.tuple(...links) });
const shortLink = link(['timer', 'fetch', 'xhr'], between(0, 900));

const PAGES = {
  [CAUSES.shortDelays]: fc.record({ chain: fc.array(shortLink, { minLength: 1, maxLength: 4 }) }),
  [CAUSES.slowRequest]: chainOf(link(['fetch', 'xhr'], between(1001, 5000))),
  [CAUSES.longTimer]: chainOf(link(['timer'], between(1001, 5000))),
  // The pause doubles each time. At most it is 1, 2 and 4 s, which is TanStack Query's default.
  [CAUSES.retries]: chainOf(link(['retries'], between(250, 1000), { failures: between(1, 3) })),
  [CAUSES.toast]: fc.record({ chain: fc.tuple(shortLink), toastMs: between(2000, 5000) }),
};

/** The cases take the kinds in turn. */
export function racyCases(count, seed) {
  const pages = fc.sample(fc.record(PAGES), { seed, numRuns: count, unbiased: true });
  return pages.map((pageOfEachCause, id) => {
    const kind = KINDS[id % KINDS.length];
    return { id, ...kind, ...pageOfEachCause[kind.cause] };
  });
}

async function play({ chain, first, last, toastMs }, visit) {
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
    async retries(ms, failures) {
      for (let pause = ms; !(await fetch(`/flaky?visit=${visit}&failures=${failures}`)).ok; pause *= 2) {
        await waits.timer(pause);
      }
    },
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
  for (const [n, { by, ms, render, failures }] of chain.entries()) {
    await waits[by](ms, failures);
    await new Promise(renders[render]);
    document.querySelector('div').innerHTML = `<b>Step ${n + 1}</b>`;
  }
  if (!toastMs) return act(last);
  const toast = Object.assign(document.createElement('aside'), { role: 'alert', textContent: last });
  toast.style = 'position: fixed; bottom: 20px';
  document.body.append(toast);
  setTimeout(() => toast.remove(), toastMs);
}

/** Serves the cases' pages, the same to every tool. */
export function racySite(cases) {
  const triesOfVisit = [];
  return (request, response) => {
    const { pathname, searchParams } = new URL(request.url, 'http://localhost');
    response.setHeader('cache-control', 'no-store');
    if (pathname === '/wait') return void setTimeout(() => response.end('{}'), Number(searchParams.get('ms')));
    if (pathname === '/flaky') {
      const fails = triesOfVisit[searchParams.get('visit')]++ < Number(searchParams.get('failures'));
      return void response.writeHead(fails ? 503 : 200).end('{}');
    }
    if (pathname !== '/') return void response.writeHead(204).end();
    const { chain, first, last, toastMs } = cases[Number(searchParams.get('case'))];
    const visit = triesOfVisit.push(0) - 1;
    const start = `(${play})(${JSON.stringify({ chain, first, last, toastMs })}, ${visit})`;
    response.setHeader('content-type', 'text/html');
    response.end(
      `<!doctype html><button>Go</button><div></div><p></p><script>document.querySelector('button').onclick = () => ${start}</script>`,
    );
  };
}
