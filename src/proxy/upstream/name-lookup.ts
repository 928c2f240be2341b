// Finds the addresses of a host as a browser does.
import dns from 'node:dns';
import net from 'node:net';
import { isLoopback, plainAddress, portOf } from '../addresses';

const LOOPBACK = [
  { address: '127.0.0.1', family: 4 },
  { address: '::1', family: 6 },
];
/** Node drops an address for the next after 250 ms, which a busy machine or a distant server can exceed. */
const MS_PER_ADDRESS = 2000;

/** To a browser, `localhost` and every name under it are both loopback addresses, whatever the hosts file says. */
export const lookup: net.LookupFunction = (hostname, options, done) => {
  if (!isLoopback(hostname)) return dns.lookup(hostname, options, done);
  // The system is asked only which of the two it prefers.
  dns.lookup('localhost', (error, _, preferred) => {
    const addresses = !error && preferred === 6 ? LOOPBACK.toReversed() : LOOPBACK;
    if (options.all) done(null, addresses);
    else done(null, addresses[0]?.address ?? '', addresses[0]?.family);
  });
};

/** Starts a TCP connection to a URL's host, trying each of its addresses in turn. */
export function connectTo(url: URL): net.Socket {
  return net.connect({
    host: plainAddress(url.hostname),
    port: portOf(url),
    noDelay: true,
    lookup,
    autoSelectFamily: true,
    autoSelectFamilyAttemptTimeout: MS_PER_ADDRESS,
  });
}
