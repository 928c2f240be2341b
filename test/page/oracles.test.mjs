// What the library sees and what it calls things, against judges that share no logic with it.
import fs from 'node:fs';
import { page } from '../support/gherkin.mjs';
import { scenarios } from '../support/project.mjs';

const steps = (name) => fs.readFileSync(new URL(`support/${name}-steps.cjs`, import.meta.url), 'utf8');

scenarios(
  'Generated pages',
  { files: { 'features/support/pixels.js': steps('pixel'), 'features/support/names.js': steps('accessibility') } },
  {
    'are seen as a picture shows them': `
    ${page()}
    Then the library sees what a picture shows, for the seeds 1 to 15`,
    'are named as the accessibility tree has them': `
    ${page()}
    ${[1, 20, 300].map((seed) => `Then the library names things as the accessibility tree does, for seed ${seed}`).join('\n')}`,
  },
);
