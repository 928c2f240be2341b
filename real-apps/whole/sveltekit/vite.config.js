import { sveltekit } from '@sveltejs/kit/vite';

export default {
  plugins: [sveltekit()],
  // Workers that share a cache replace each other's files.
  cacheDir: `node_modules/.vite/worker-${process.env.CUCUMBER_WORKER_ID ?? 0}`,
  // The packages are the suite's, above the app's own folder.
  server: { host: '127.0.0.1', strictPort: true, fs: { allow: ['../../node_modules'] } },
};
