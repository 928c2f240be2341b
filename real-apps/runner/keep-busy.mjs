// Loads the machine as a crowded CI runner is loaded, which brings races to light.
import os from 'node:os';
import { Worker } from 'node:worker_threads';

/** Spins a thread for each core, and gives their number. Threads cannot outlive the process, however it ends. */
export function keepCoresBusy() {
  const cores = os.availableParallelism();
  for (let core = 0; core < cores; core++) new Worker('for (;;);', { eval: true }).unref();
  return cores;
}
