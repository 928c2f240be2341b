import type { IWorld } from '@cucumber/cucumber';
import type { Stubbed } from '../src/session/stubbed';

declare module '@cucumber/cucumber' {
  // eslint-disable-next-line @typescript-eslint/no-explicit-any, @typescript-eslint/no-unused-vars -- as Cucumber declares it
  interface IWorld<ParametersType = any> {
    /** Present in scenarios tagged `@stubbed`. */
    stubbed: Stubbed;
  }
}

/** The World of a `@stubbed` scenario. */
export interface StubbedWorld extends IWorld {
  stubbed: Stubbed;
}
