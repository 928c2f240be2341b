import fs from 'node:fs';

// tsc leaves the output of a deleted source file behind.
fs.rmSync(new URL('../dist', import.meta.url), { recursive: true, force: true });
