// What the preload in the app's processes and the library in the test's process tell each other.

/** The variable that holds the `PreloadSettings`, as JSON. */
export const SETTINGS_VARIABLE = 'CUCUMBER_STUBBED_PRELOAD';

export interface PreloadSettings {
  /** The proxy's port for the app, on 127.0.0.1. */
  port: number;
  /** The certificate of the proxy's CA, as PEM. */
  certificate: string;
  /** The hosts that `NO_PROXY` in `app.env` names. */
  noProxy: string[];
}

/** Starts the first line of a connection that the preload has diverted. The `host:port` that it was meant for follows. */
export const DIVERTED = 'DIVERTED ';

/** The header that holds a request's `Cause`, as JSON. The proxy removes it. */
export const CAUSE_HEADER = 'x-cucumber-stubbed-cause';

/** What led the server to make a request. */
export interface Cause {
  /** When that happened, by `machineTime`. */
  at: number;
  /** The request that the server was working on, as `requestLine` gives it. Without it, the start of the process. */
  request?: string;
}

/** The ms on a clock that all processes of the machine share, and that nobody sets. */
export function machineTime(): number {
  return Number(process.hrtime.bigint() / 1000n) / 1000;
}

/** Names a request to the app, in a form that is short and safe enough for a header. */
export function requestLine(method: string, pathAndQuery: string): string {
  return `${method} ${pathAndQuery.slice(0, 500).replace(/[^!-~]/g, '?')}`;
}
