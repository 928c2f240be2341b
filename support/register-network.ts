// The entry point `cucumber-stubbed/register/network`: the hooks, and the steps that need no page.

import './register-hooks';
import '../step_definitions/stubs';
import '../step_definitions/live-connections';
import '../step_definitions/traffic';
import '../step_definitions/recordings';

export type { StubbedWorld } from './world';
