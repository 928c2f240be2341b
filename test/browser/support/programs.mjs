import fs from 'node:fs';
import path from 'node:path';
import { folder } from '../../support/project.mjs';

/** A new folder of shell scripts, from a map of relative path to commands. */
export function programs(scripts) {
  const files = Object.entries(scripts).map(([name, commands]) => [name, `#!/bin/sh\n${commands}\n`]);
  const dir = folder(Object.fromEntries(files));
  for (const [name] of files) fs.chmodSync(path.join(dir, name), 0o755);
  return dir;
}
