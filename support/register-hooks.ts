// The entry point `cucumber-stubbed/register/hooks`: the hooks, and no steps.

import './hooks';
import './parameter-types';

export type { StubbedWorld } from './world';
