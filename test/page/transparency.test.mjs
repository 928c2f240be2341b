import { preloadSource } from '../../src/page/preload.ts';
import { scenarios } from '../support/project.mjs';
import { html, js, page, script } from '../support/gherkin.mjs';

scenarios(
  'A watched page',
  {},
  {
    'gets timer ids with no gaps, and its timers in order with their arguments': `
    ${page('<script>window.ids = [setTimeout(log, 20, "c"), setTimeout(log, 0, "a"), setTimeout(log, 0, "b"), requestAnimationFrame(() => {})]</script>')}
    When the page has settled
    ${script('ids.push(setTimeout(function () { log(this === window) }), requestAnimationFrame(() => {}))')}
    Then window.ids should equal [1, 2, 3, 1, 4, 2]
    And window.logs should equal ["a", "b", "c", true]`,
    'has no new globals': `
    ${page()}
    ${script(`
      const globals = () => [window, document].flatMap((holder) => [...Reflect.ownKeys(holder), ...Object.keys(holder)].map(String));
      window.before = globals().concat('before', 'before').sort();
      (${preloadSource().replaceAll('cucumber-stubbed', 'a second watcher')})(() => {});
      window.found = [Symbol.for('a second watcher') in document, String(globals().sort()) === String(before)];`)}
    Then window.found should equal [true, true]`,
    'finds its built-ins as they were': `
    ${page()}
    ${script(`
      class Channel extends MessageChannel {}
      const refusal = (call) => { try { call() } catch (error) { return error.name } };
      window.found = [
        setTimeout.name, setTimeout.length, fetch.name, /native code/.test(fetch), WebSocket.OPEN,
        new MessageChannel().constructor === MessageChannel, new Channel() instanceof Channel,
        refusal(() => setTimeout()), refusal(() => setTimeout.call({}, log)), refusal(() => new XMLHttpRequest().send()),
        await fetch('http://[').catch((error) => error.name), await Response.prototype.json.call(undefined).catch((error) => error.name),
      ];`)}
    Then window.found should equal ["setTimeout", 1, "fetch", true, 1, true, true, "TypeError", "TypeError", "InvalidStateError", "TypeError", "TypeError"]`,
    'keeps a strict content security policy, and breaks none of it': `
    ${js(
      '/app.js',
      `window.broken = [];
      addEventListener('securitypolicyviolation', (event) => broken.push(event.violatedDirective));
      document.querySelector('button').onclick = () => setTimeout(() => document.body.append('Done'), 100);`,
    )}
    ${html('https://app.test/', '<button>Go</button><script src="/app.js"></script>', "Content-Security-Policy: default-src 'self'; require-trusted-types-for 'script'")}
    When I visit "https://app.test/"
    And I click "Go"
    Then I should see "Done"
    And the page should have no errors
    And window.broken should equal []`,
    'may replace timers, fetch and promises, as zone.js does': {
      steps: `
      Given "/api" returns text "Late"
      ${page(`<script>
        const [nativeTimeout, nativeFetch] = [setTimeout, fetch];
        setTimeout = (run, ms) => ({ id: nativeTimeout(() => run(), ms) });
        fetch = (url) => new Promise((done) => setTimeout(() => done(nativeFetch(url)), 100));
        Promise = class extends Promise {};
      </script><button onclick="fetch('/api').then((r) => r.text()).then(show)">Go</button>`)}
      When I click "Go"
      Then I should not see "Late"`,
      fails: /Expected not to see "Late"/,
    },
    'may stop its clock and take the names of built-ins': `
    ${page(`<script>
      setTimeout = requestAnimationFrame = queueMicrotask = () => 0;
      Date.now = performance.now = () => 0;
      class Node {} class Element {} class Request {} class URL {}
      var Text = 1, MutationObserver = 2, scheduler = 3;
    </script><button onclick="show('Done')">Go</button>`)}
    When I click "Go"
    Then I should see "Done"
    And I should not see "Late"`,
    'may write itself anew': `
    ${page()}
    ${script(`document.open(); document.write('<button onclick="this.remove()">Go</button>Written'); document.close();`)}
    When I click "Go"
    Then I should not see "Go"
    And I should see "Written"`,
  },
);
