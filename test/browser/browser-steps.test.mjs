import { FULL_CHROMIUM } from './support/rig.mjs';
import { browserStepTests } from './support/step-cases.mjs';

browserStepTests('The browser steps', {}, { isThorough: true });
browserStepTests('The browser steps on full Chromium', { binary: FULL_CHROMIUM.binary });
