// Runs Node-RED with one small flow, in a folder that the library removes when it stops the app.
const fs = require('node:fs');
const path = require('node:path');

const userDir = process.env.CUCUMBER_STUBBED_FOLDER;
const node = (id, type, name, x, next, more) => ({
  id,
  type,
  name,
  z: 'mill',
  x,
  y: 100,
  wires: next ? [[next]] : [],
  ...more,
});
const flows = [
  { id: 'mill', type: 'tab', label: 'Mill' },
  node('wind', 'inject', 'Wind', 110, 'gear', {
    props: [{ p: 'payload' }],
    payload: '6',
    payloadType: 'num',
    repeat: '',
    crontab: '',
    once: false,
  }),
  node('gear', 'function', 'Gear', 280, 'stone', { func: 'msg.payload *= 7;\nreturn msg;', outputs: 1 }),
  node('stone', 'debug', 'Stone', 450, undefined, { active: true, tosidebar: true, complete: 'payload' }),
];
const settings = {
  uiHost: '127.0.0.1',
  uiPort: process.env.PORT,
  credentialSecret: false,
  telemetry: { enabled: false, updateNotification: false },
  externalModules: { palette: { allowInstall: false } },
  editorTheme: { tours: false },
};
fs.writeFileSync(path.join(userDir, 'flows.json'), JSON.stringify(flows));
fs.writeFileSync(path.join(userDir, 'settings.js'), `module.exports = ${JSON.stringify(settings)};`);

process.argv.push('--userDir', userDir, '--settings', path.join(userDir, 'settings.js'), 'flows.json');
require('node-red/red.js');
