// Options for step definitions and hooks.

/** The library bounds its own waits and explains them, so Cucumber's bare time-out must not cut in. */
export const SELF_TIMED = { timeout: -1 };
