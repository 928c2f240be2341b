// Where the package is installed.

import fs from 'node:fs';
import path from 'node:path';

/** The package's own folder, whether this runs from the sources or from the build. */
export const PACKAGE_ROOT = ['..', '../..']
  .map((up) => path.resolve(__dirname, up))
  .find((folder) => fs.existsSync(path.join(folder, 'package.json'))) as string;
