const path = require('node:path');
const { PHASE_DEVELOPMENT_SERVER } = require('next/constants');

const worker = process.env.CUCUMBER_WORKER_ID;

module.exports = (phase) => ({
  // Next.js allows one dev server for each build folder, and every worker of a parallel run starts its own.
  distDir: worker && phase === PHASE_DEVELOPMENT_SERVER ? `.next/worker-${worker}` : '.next',
  // Or it would ask the npm registry for upgrades, and write a file of advice into this folder.
  experimental: { agentUpgrade: false },
  agentRules: false,
  // Needed only because these examples share one package, inside another.
  turbopack: { root: path.dirname(__dirname) },
});
