const common = {
  requireModule: ['ts-node/register'],
  require: ['support/register.ts', 'features/support/*.js'],
  order: 'random',
  worldParameters: {
    stubbed: {
      remotes: { ticker: 'https://ticker.test/public' },
      build:
        'npx esbuild fixtures/react-signup/app.jsx --bundle --minify --jsx=automatic --outdir=fixtures/react-signup/built',
    },
  },
};

module.exports = { default: common, stubbed: { ...common, tags: '@stubbed' } };
