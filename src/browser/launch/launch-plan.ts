// What follows from a launch plan, whichever browser is started.
import type { LaunchPlan, ProxyRoute } from '../browser';
import type { BrowserSettings } from '../browser-options';

/** The proxy as `host:port`, with an IPv6 address in brackets. */
export function proxyAddress({ host, port }: ProxyRoute): string {
  return `${host.includes(':') && !host.startsWith('[') ? `[${host}]` : host}:${port}`;
}

/** The size that the last `window-size` of `browser.args` asks for, or the default. */
export function windowSize({ args }: BrowserSettings): { width: number; height: number } {
  const [, width = 1280, height = 800] = /.*window-size=(\d+)[,x](\d+)/s.exec(args.join(' ')) ?? [];
  return { width: Number(width), height: Number(height) };
}

/** Whether a browser could show a window here. */
export function hasDisplay({ env, settings }: LaunchPlan): boolean {
  const choosesItsOwn = settings.args.some((arg) => /ozone-platform=|display/.test(arg));
  return process.platform !== 'linux' || choosesItsOwn || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}
