// The entry point `cucumber-stubbed/register`: the hooks and every step.

import './register-network';
import '../step_definitions/page-actions';
import '../step_definitions/page-checks';
import '../step_definitions/browser-steps';

export type { StubbedWorld } from './world';
