import { describe } from 'node:test';
import { isHeadlessShell } from '../../src/browser/launch/install-paths.ts';
import { driverTests } from './support/driver-suite.mjs';
import { isolationTests } from './support/isolation-suite.mjs';
import { FULL_CHROMIUM, installed, useRig } from './support/rig.mjs';
import { tabTests } from './support/tab-suite.mjs';

describe('The headless shell', { skip: !isHeadlessShell(installed().binary) && 'It is not installed' }, () => {
  const rig = useRig({});
  tabTests(rig);
  driverTests(rig);
  isolationTests(rig, ['chromium', 'headless shell', 'driver', 'wipe']);
});

describe('Full Chromium', () => {
  const rig = useRig(FULL_CHROMIUM);
  tabTests(rig);
  driverTests(rig);
  isolationTests(rig, ['chromium', 'driver', 'wipe']);
});
