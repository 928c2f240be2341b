import assert from 'node:assert/strict';
import { describe, it } from 'node:test';
import { installedDriver } from '../../src/browser/launch/find-browser.ts';
import { driverTests } from './support/driver-suite.mjs';
import { isolationTests } from './support/isolation-suite.mjs';
import { installed, useRig } from './support/rig.mjs';
import { tabTests } from './support/tab-suite.mjs';

const firefox = installed({ name: 'firefox' });
const geckodriver = firefox && installedDriver(firefox);

describe('Firefox', { skip: !firefox && 'It is not installed' }, () => {
  const rig = useRig({ name: 'firefox' });
  tabTests(rig);
  isolationTests(rig, []);

  it('says that the driver needs geckodriver', { skip: geckodriver && 'It is installed' }, () =>
    assert.rejects(rig.browser.driver.getTitle(), /needs geckodriver.*steps themselves work without it/s),
  );
});

describe('Firefox through geckodriver', { skip: !geckodriver && 'geckodriver is not installed' }, () => {
  driverTests(useRig({ name: 'firefox' }));
});
