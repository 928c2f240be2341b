const common = {
  requireModule: ['ts-node/register'],
  require: ['support/register.ts', 'features/support/*.js'],
  order: 'random',
  worldParameters: { stubbed: { remotes: { ticker: 'https://ticker.test/public' } } },
};

module.exports = { default: common, stubbed: { ...common, tags: '@stubbed' } };
