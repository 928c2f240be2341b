// Writes the list of the browser's methods that give a promise, from the standards' Web IDL. Run it after updating @webref/idl.
import fs from 'node:fs';
import { fileURLToPath } from 'node:url';
import idl from '@webref/idl';
import prettier from 'prettier';

const FILE = fileURLToPath(new URL('../src/injected/tracking/promise-apis.ts', import.meta.url));

/** Each interface with its methods, separated by spaces. A static one begins with a dot. */
export async function promiseApis() {
  const definitions = Object.values(await idl.parseAll()).flat();
  const usersOf = (mixin) => definitions.flatMap(({ includes, target }) => (includes === mixin ? target : []));
  const table = {};
  for (const { type, name, members = [] } of definitions) {
    const methods = members
      .filter((member) => member.type === 'operation' && member.idlType?.generic === 'Promise')
      .map((member) => `${member.special === 'static' ? '.' : ''}${member.name}`);
    if (methods.length === 0) continue;
    for (const owner of type === 'interface mixin' ? usersOf(name) : [name]) (table[owner] ??= []).push(...methods);
  }
  const owners = Object.keys(table).sort();
  return Object.fromEntries(owners.map((owner) => [owner, [...new Set(table[owner])].sort().join(' ')]));
}

if (process.argv[1] === fileURLToPath(import.meta.url)) {
  const source = `// The browser's methods that give a promise. Written by scripts/promise-apis.mjs, so do not edit it.

    /** Each interface with its methods. A static one begins with a dot. */
    export const PROMISE_APIS: Record<string, string> = ${JSON.stringify(await promiseApis())};`;
  fs.writeFileSync(FILE, await prettier.format(source, { ...(await prettier.resolveConfig(FILE)), filepath: FILE }));
}
