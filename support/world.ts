// Declares `this.stubbed` on Cucumber's World.

import type { IWorld } from '@cucumber/cucumber';
import type { Stubbed } from '../src/session/stubbed';

/* eslint-disable @typescript-eslint/no-explicit-any, @typescript-eslint/no-unused-vars -- as Cucumber declares them */
declare module '@cucumber/cucumber' {
  interface IWorld<ParametersType = any> {
    /** Present in scenarios tagged `@stubbed`. */
    stubbed: Stubbed;
  }

  interface World<ParametersType = any> {
    /** Present in scenarios tagged `@stubbed`. */
    stubbed: Stubbed;
  }
}

/** The World of a `@stubbed` scenario. */
export interface StubbedWorld extends IWorld {
  stubbed: Stubbed;
}
