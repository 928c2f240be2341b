import { installed } from './support/rig.mjs';
import { browserStepTests } from './support/step-cases.mjs';

browserStepTests('The browser steps on Chromium over BiDi', { protocol: 'bidi' });
if (installed({ name: 'firefox' })) browserStepTests('The browser steps on Firefox', { name: 'firefox' });
