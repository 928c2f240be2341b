// The entry point `cucumber-stubbed`, which registers nothing with Cucumber.

export { configure } from './options/configure';
export { startProxy } from './proxy/start';

export type { StubRequest } from './http/request';
export type { ExactName } from './locator/read-locator';
export type { Target, TargetFields, TargetInput } from './matching/target';
export type { Options } from './options/schema';
export type { Stub, StubProxy } from './proxy/stub-proxy';
export type { LoggedRequest } from './proxy/traffic/proxied-request';
export type { AfterReplay, ReplayedResponse } from './recordings/recording-options';
export type { Stubbed } from './session/stubbed';
export type { FetchedResponse, StubFunction, StubResponse } from './stubs/stub-types';
export type { StubbedWorld } from '../support/world';
