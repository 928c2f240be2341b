export default {
  require: ['../../support/register.js', '../../support/round-trip.js'],
  worldParameters: { stubbed: { app: { command: 'node ../../node_modules/vite/bin/vite.js dev --port {port}' } } },
};
