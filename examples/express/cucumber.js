module.exports = {
  default: {
    require: ['features/support/*.js'],
    worldParameters: {
      stubbed: {
        app: { command: 'node server.js', env: { STRIPE_KEY: 'made-up' } },
        remotes: { payments: 'POST https://api.stripe.com/v1/payment_intents' },
      },
    },
  },
};
