import { describe } from 'node:test';
import { driverTests } from './support/driver-suite.mjs';
import { isolationTests } from './support/isolation-suite.mjs';
import { useRig } from './support/rig.mjs';
import { tabTests } from './support/tab-suite.mjs';

describe('Chromium with the DevTools shortcuts off', () => {
  const rig = useRig({ protocol: 'bidi' });
  tabTests(rig);
  driverTests(rig);
  isolationTests(rig, ['chromium', 'driver']);
});
