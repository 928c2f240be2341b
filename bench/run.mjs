// Runs every benchmark, or the one named first with the arguments that follow: npm run bench -- proxy
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';

const names = fs
  .readdirSync(import.meta.dirname)
  .filter((file) => file.endsWith('.mjs') && file !== 'run.mjs')
  .map((file) => path.parse(file).name);
const [chosen, ...args] = process.argv.slice(2);
if (chosen && !names.includes(chosen))
  throw new Error(`There is no benchmark "${chosen}". There are: ${names.join(', ')}.`);

for (const name of chosen ? [chosen] : names) {
  console.log(`# ${name}`);
  const script = path.join(import.meta.dirname, `${name}.mjs`);
  if (spawnSync(process.execPath, [script, ...args], { stdio: 'inherit' }).status !== 0) process.exitCode = 1;
}
