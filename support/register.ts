// The entry point `cucumber-stubbed/register`: the hooks and every step.

import './register-network';
import '../step_definitions/page-actions';
import '../step_definitions/page-element-checks';
import '../step_definitions/page-checks';
import '../step_definitions/browser-steps';
import '../step_definitions/earlier-text';
import '../step_definitions/time';

export type { StubbedWorld } from './world';
