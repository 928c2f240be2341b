// Runs TiddlyWiki's own server on a new wiki, in a folder that the library removes when it stops the app.
const fs = require('node:fs');
const path = require('node:path');
const { TiddlyWiki } = require('tiddlywiki');

const wiki = path.join(process.env.CUCUMBER_STUBBED_FOLDER, 'wiki');
const setup = {
  plugins: ['tiddlywiki/tiddlyweb', 'tiddlywiki/filesystem'],
  themes: ['tiddlywiki/vanilla', 'tiddlywiki/snowwhite'],
};
const tiddlers = [
  { title: '$:/DefaultTiddlers', text: 'Boats Tides' },
  {
    title: 'Boats',
    tags: 'Harbour',
    text: '!! Moorings\n\n|!Boat|!Berth|\n|Heron|4|\n|Tern|7|\n\nAsk the [[Warden]].',
  },
  { title: 'Tides', tags: 'Harbour', text: 'High water is at noon.' },
  { title: 'Warden', text: 'The office opens at eight.' },
];
fs.mkdirSync(path.join(wiki, 'tiddlers'), { recursive: true });
fs.writeFileSync(path.join(wiki, 'tiddlywiki.info'), JSON.stringify(setup));
fs.writeFileSync(path.join(wiki, 'tiddlers/all.json'), JSON.stringify(tiddlers));

const { boot } = TiddlyWiki();
boot.argv = [wiki, '--listen', 'host=127.0.0.1', `port=${process.env.PORT}`];
boot.boot();
