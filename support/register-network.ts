import './register-hooks';
import '../step_definitions/stubs';
import '../step_definitions/live-connections';
import '../step_definitions/traffic';

export type { StubbedWorld } from './world';
