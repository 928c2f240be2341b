import type { LaunchPlan, ProxyRoute } from '../browser';
import type { BrowserSettings } from '../browser-options';

export function proxyAddress({ host, port }: ProxyRoute): string {
  return `${host.includes(':') && !host.startsWith('[') ? `[${host}]` : host}:${port}`;
}

export function windowSize({ args }: BrowserSettings): { width: number; height: number } {
  const [, width = 1280, height = 800] = /.*window-size=(\d+)[,x](\d+)/s.exec(args.join(' ')) ?? [];
  return { width: Number(width), height: Number(height) };
}

export function hasDisplay({ env, settings }: LaunchPlan): boolean {
  const choosesItsOwn = settings.args.some((arg) => /ozone-platform=|display/.test(arg));
  return process.platform !== 'linux' || choosesItsOwn || Boolean(env.DISPLAY || env.WAYLAND_DISPLAY);
}
