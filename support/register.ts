// The entry point `cucumber-stubbed/register`: the hooks and every step.

import './register-network';
import '../step_definitions/page-actions';
import '../step_definitions/page-checks';

export type { StubbedWorld } from './world';
