import { script } from '../page/gherkin.mjs';

export { html, js, script } from '../page/gherkin.mjs';

export const ON_BLANK_PAGE = 'Given the site "https://app.test" is served from "blank"\nAnd I visit "/"';

export const doc = (text) => `"""\n${text}\n"""`;

/** The steps that check what an expression gives in the page. `text(url)` there fetches a body, or gives "failed". */
export function gives(expression, expected) {
  const helper = `const text = (...args) => fetch(...args).then((r) => r.text()).catch(() => 'failed');`;
  return `${script(`${helper}\nwindow.got = await (${expression});`)}
    Then window.got should equal ${JSON.stringify(expected)}`;
}
