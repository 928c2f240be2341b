process.env.NEXT_TELEMETRY_DISABLED = '1';

const profile = (stubbed) => ({ require: ['features/support/*.js'], worldParameters: { stubbed } });

// The default tests the app as it is deployed. `npx cucumber-js --profile dev` tests the dev server.
module.exports = {
  default: profile({ build: 'npx next build', app: { command: 'npx next start' } }),
  dev: profile({ app: { command: 'npx next dev' } }),
};
