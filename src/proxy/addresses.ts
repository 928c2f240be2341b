// Host names, IP addresses and ports.
import { BlockList, isIP } from 'node:net';
import { wildcards } from '../matching/wildcards';

/** For the `hostname` of a URL. */
export function isLoopback(hostname: string): boolean {
  return /^(127\.\d+\.\d+\.\d+|0\.0\.0\.0|\[::1?\]|\[::ffff:7f\w\w:\w+\]|(.+\.)?localhost\.?)$/.test(hostname);
}

/** An IP address as a socket reports it, or as a URL holds it, in its plain form. */
export function plainAddress(address = ''): string {
  return address.replace(/^::ffff:(?=\d+\.)|^\[|\]$/g, '');
}

export function hostForUrl(host: string): string {
  return isIP(host) === 6 ? `[${host}]` : host;
}

/** Tests addresses against one such as `10.0.0.5` or `10.0.0.0/8`, or is `undefined` for any other text. */
export function addressRange(range: string): ((address: string) => boolean) | undefined {
  const [base = '', bits] = range.split('/');
  const version = isIP(base);
  const width = version === 4 ? 32 : 128;
  if (!version || (bits !== undefined && !(/^\d+$/.test(bits) && Number(bits) <= width))) return undefined;
  const list = new BlockList();
  list.addSubnet(base, Number(bits ?? width), version === 4 ? 'ipv4' : 'ipv6');
  return (address) => isIP(address) > 0 && list.check(address, isIP(address) === 4 ? 'ipv4' : 'ipv6');
}

/** An entry of a no-proxy list: a domain with its subdomains, an address or range, or `*`, each with an optional port. */
export function noProxyEntry(entry: string): (url: URL) => boolean {
  const range = addressRange(entry.trim());
  if (range) return ({ hostname }) => range(plainAddress(hostname));
  const [, domain = '', port] = /^(?:\*?\.)?(.*?)(?::(\d+))?$/s.exec(entry.trim().toLowerCase()) ?? [];
  const matchers = [domain, `**.${domain}`].map((pattern) => wildcards(pattern, '.'));
  return (url) => matchers.some((matches) => matches(url.hostname)) && (!port || Number(port) === portOf(url));
}

export function isSecure(url: URL): boolean {
  return url.protocol === 'https:' || url.protocol === 'wss:';
}

export function portOf(url: URL): number {
  return Number(url.port) || (isSecure(url) ? 443 : 80);
}
