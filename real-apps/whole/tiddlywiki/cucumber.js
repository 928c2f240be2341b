module.exports = {
  default: {
    require: ['../../support/register.js', '../../support/round-trip.js'],
    worldParameters: { stubbed: { app: { command: 'node start.js' } } },
  },
};
