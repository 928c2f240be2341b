// Installs the packages that the pages are built from, when they are missing or out of date.
import path from 'node:path';
import { installPackages as installIn } from '../../scripts/install-packages.mjs';

export const SUITE = path.resolve(import.meta.dirname, '..');

export const installPackages = () => installIn(SUITE);
