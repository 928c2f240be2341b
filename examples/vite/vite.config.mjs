export default {
  // Two dev servers that share this folder would replace each other's bundles.
  cacheDir: `../node_modules/.vite/worker-${process.env.CUCUMBER_WORKER_ID ?? 0}`,
  server: { proxy: { '/api': { target: 'https://backend.test', changeOrigin: true } } },
};
