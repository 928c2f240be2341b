// Loaded into each of the app's Node processes through NODE_OPTIONS, before the app's own code.
import { syncBuiltinESMExports } from 'node:module';
import { noProxyEntry } from '../../proxy/addresses';
import { divertHttpConnections } from './divert-connections';
import { type PreloadSettings, SETTINGS_VARIABLE } from './handover';
import { labelRequests } from './label-requests';

const given = process.env[SETTINGS_VARIABLE];
if (given) {
  const settings = JSON.parse(given) as PreloadSettings;
  const exempt = settings.noProxy.map(noProxyEntry);
  const isProxied = (address: string) =>
    URL.canParse(`http://${address}`) && !exempt.some((includes) => includes(new URL(`http://${address}`)));
  divertHttpConnections(settings, isProxied);
  labelRequests(isProxied);
  syncBuiltinESMExports();
}
