import { doc, gives, page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';
import { COOKIES, FRAMES, ONE_TIME, RACES, SCRIPTS } from './support/clock-cases.mjs';

const cached = (url, seconds) => `Given "${url}" returns:\n${doc(`200\nCache-Control: max-age=${seconds}\n\nok`)}`;
const fetchBoth = gives("await text('/short') + await text('/long')", 'okok');

scenarios(
  'On one clock',
  {},
  {
    ...{ ...RACES, ...SCRIPTS, ...COOKIES, ...ONE_TIME, ...FRAMES },
    'an answer that was stale when it came is not kept': `${cached('/short', 60)}
      ${cached('/long', '3600\nDate: Mon, 01 Jan 2024 00:00:00 GMT')}
      ${page()}\n${fetchBoth}\nWhen 2 minutes pass\n${fetchBoth}
      Then "/long" should have been requested 2 times`,
    'one answer that goes stale leaves the others in the cache': `${cached('/short', 60)}\n${cached('/long', 3600)}
      ${page()}\n${fetchBoth}\nWhen 2 minutes pass\n${fetchBoth}\n${fetchBoth}
      Then "/short" should have been requested 2 times\nAnd "/long" should have been requested 1 time
      When 1 hour passes\n${fetchBoth}
      Then "/long" should have been requested 2 times`,
  },
);
