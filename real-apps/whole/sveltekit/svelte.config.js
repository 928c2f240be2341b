// A folder for each worker, or one dev server would reload its page when the other starts.
export default { kit: { outDir: `.svelte-kit/worker-${process.env.CUCUMBER_WORKER_ID ?? 0}` } };
