import fs from 'node:fs';

/** The files of an app whose pages show what the expressions in `routes` give. It is started by `node server.cjs`. */
export function appWith(routes = {}) {
  return {
    'server.cjs': fs.readFileSync(new URL('server.cjs', import.meta.url)),
    'routes.json': JSON.stringify(routes),
  };
}

/** The steps that open a route and check its result. */
export const shows = (route, result) => `When I visit "/${route}"\nThen I should see "Got ${result}."`;
