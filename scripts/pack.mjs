// Runs before and after `npm pack`. An install from a git URL needs the script `prepare`, which builds. A tarball is
// built already, and npm 12 would warn of an install script in it, so that script has another name while npm packs.
import fs from 'node:fs';
import path from 'node:path';

const manifest = path.resolve(import.meta.dirname, '../package.json');
const names = ['"prepare":', '"prepare:off":'];
const [from, to] = process.argv[2] === 'before' ? names : names.toReversed();
fs.writeFileSync(manifest, fs.readFileSync(manifest, 'utf8').replace(from, to));
