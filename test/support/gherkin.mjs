export const EARLY = /did not wait for its time-out/;

export const doc = (text) => `"""\n${text}\n"""`;

/** A step that answers a URL with HTML. */
export function html(url, body, headers = '') {
  const head = `200\nContent-Type: text/html; charset=utf-8\n${headers && `${headers}\n`}`;
  return `Given "${url}" returns:\n${doc(`${head}\n<!doctype html><body>${body}`)}`;
}

/** A step that answers a URL with JavaScript. */
export function js(url, source) {
  return `Given "${url}" returns:\n${doc(`200\nContent-Type: text/javascript\n\n${source}`)}`;
}

/** The steps that open a page. Its scripts can `show` text, `log` to `window.logs` and `sleep`. */
export function page(body = '', headers = '') {
  const helpers = `<script>
    window.logs = [];
    window.log = (entry) => void logs.push(entry);
    window.show = (text) => document.body.append(' ' + text + ' ');
    window.sleep = (ms) => new Promise((done) => setTimeout(done, ms));
  </script>`;
  return `${html('https://app.test/', helpers + body, headers)}\nWhen I visit "https://app.test/"`;
}

export function script(body) {
  return `When I run the script:\n${doc(body)}`;
}

export const ON_BLANK_PAGE = 'Given the site "https://app.test" is served from "blank"\nAnd I visit "/"';

/** The steps that check what an expression gives in the page. `text(url)` there fetches a body, or gives "failed". */
export function gives(expression, expected) {
  const helper = `const text = (...args) => fetch(...args).then((r) => r.text()).catch(() => 'failed');`;
  return `${script(`${helper}\nwindow.got = await (${expression});`)}
    Then window.got should equal ${JSON.stringify(expected)}`;
}

/** Cases for `scenarios`: each step must fail on the page, with the message beside it. */
export function wrongTwins(body, twins) {
  return Object.fromEntries(
    twins.map(([step, fails]) => [`wrong: ${step.replace(/\s+/g, ' ')}`, { steps: `${page(body)}\n${step}`, fails }]),
  );
}
