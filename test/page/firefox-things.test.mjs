import { describe } from 'node:test';
import { installed } from '../browser/support/rig.mjs';
import { scenarios } from '../support/project.mjs';
import { LEAVING } from './support/leaving-cases.mjs';
import { EXACT_NAMES, PLAIN_NAMES } from './support/naming-cases.mjs';
import { DRAGGING, FILLING, HITTING, SEEING } from './support/using-cases.mjs';

describe('Firefox', { skip: !installed({ name: 'firefox' }) && 'It is not installed' }, () => {
  scenarios(
    'finds, sees and uses things',
    { options: { browser: { name: 'firefox' } }, env: { STUBBED_BROWSER_BINARY: undefined } },
    { ...EXACT_NAMES, ...PLAIN_NAMES, ...SEEING, ...HITTING, ...FILLING, ...DRAGGING, ...LEAVING },
  );
});
