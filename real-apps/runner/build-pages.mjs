// Builds each script in pages/ into a site in built/, as for production. A site whose inputs are unchanged is kept.
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { SUITE, installPackages } from './install.mjs';

export const BUILT = path.join(SUITE, 'built');
const PAGES = path.join(SUITE, 'pages');

/** Files that a library fetches by itself, as its docs say to publish them: the page → published path → source. */
const COPIED = { tinymce: { tinymce: 'node_modules/tinymce' } };
/** Scripts that a library starts as workers. */
const WORKERS = { monaco: { 'editor.worker': 'node_modules/monaco-editor/esm/vs/editor/editor.worker.js' } };

export async function buildPages() {
  installPackages();
  const files = fs.readdirSync(PAGES);
  for (const script of files.filter((file) => /\.(jsx?|ts)$/.test(file))) {
    const { name } = path.parse(script);
    const sources = files.filter((file) => path.parse(file).name === name).map((file) => path.join(PAGES, file));
    const hash = hashOf([...sources, path.join(SUITE, 'package-lock.json'), import.meta.filename]);
    const site = path.join(BUILT, name);
    const stamp = path.join(site, 'inputs.sha256');
    if (fs.existsSync(stamp) && fs.readFileSync(stamp, 'utf8') === hash) continue;
    console.log(`Building ${name}.`);
    fs.rmSync(site, { recursive: true, force: true });
    await buildSite(name, script, site);
    fs.writeFileSync(stamp, hash);
  }
}

function hashOf(files) {
  return files.reduce((hash, file) => hash.update(fs.readFileSync(file)), createHash('sha256')).digest('hex');
}

async function buildSite(name, script, site) {
  const { build } = await import('esbuild');
  await build({
    absWorkingDir: SUITE,
    entryPoints: { main: `pages/${script}`, ...WORKERS[name] },
    outdir: site,
    bundle: true,
    minify: true,
    target: 'es2022',
    jsx: 'automatic',
    loader: { '.ttf': 'file' },
    // Vue's and Angular's templates are compiled in the page, which spares the suite their build tools.
    alias: { vue: 'vue/dist/vue.esm-bundler.js' },
    define: { __VUE_OPTIONS_API__: 'true', __VUE_PROD_DEVTOOLS__: 'false' },
    conditions: ['module', 'style'],
    tsconfigRaw: { compilerOptions: { experimentalDecorators: true, useDefineForClassFields: false } },
    logLevel: 'error',
  });
  for (const [to, from] of Object.entries(COPIED[name] ?? {})) {
    fs.cpSync(path.join(SUITE, from), path.join(site, to), { recursive: true });
  }
  const markup = path.join(PAGES, `${name}.html`);
  const lines = [
    '<!doctype html>',
    '<html lang="en">',
    '<meta charset="utf-8">',
    '<meta name="viewport" content="width=device-width, initial-scale=1">',
    `<title>${name}</title>`,
    fs.existsSync(path.join(site, 'main.css')) ? '<link rel="stylesheet" href="/main.css">' : '',
    '<script defer src="/main.js"></script>',
    '<body>',
    fs.existsSync(markup) ? fs.readFileSync(markup, 'utf8') : '<div id="root"></div>',
  ];
  fs.writeFileSync(path.join(site, 'index.html'), lines.join('\n'));
}
