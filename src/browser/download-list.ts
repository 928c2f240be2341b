// The files that the pages of a browser context have downloaded.
import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import path from 'node:path';
import { limits } from '../limits';

export type Download = {
  /** The name that the browser would save it under. It is never used as a path. */
  name: string;
} & ({ state: 'running' | 'failed' | 'too large' } | { state: 'done'; file: string });

/** Follows each download by the id that the browser gives it. */
export class DownloadList {
  readonly #byId = new Map<string, Download>();

  /** `folder` belongs to this context alone. Without one, the browser refuses downloads. */
  constructor(readonly folder: string | undefined) {}

  /** In the order in which they began. */
  get all(): Download[] {
    return [...this.#byId.values()];
  }

  /** Notes a new download. */
  begin(id: string, name: string): void {
    this.#byId.set(id, { name, state: 'running' });
  }

  /** Notes its size, so far or as announced. False if that is over the limit, and the browser should give it up. */
  allowsSize(id: string, bytes: number): boolean {
    if (bytes > limits.download) this.#end(id, (name) => ({ name, state: 'too large' }));
    return bytes <= limits.download;
  }

  /** Notes the end of a download. It has failed if it left no file. */
  finish(id: string, file: string | undefined): void {
    const size = file && fs.statSync(file, { throwIfNoEntry: false })?.size;
    if (!file || typeof size !== 'number') this.#end(id, (name) => ({ name, state: 'failed' }));
    else if (this.allowsSize(id, size)) this.#end(id, (name) => ({ name, state: 'done', file: this.#putAside(file) }));
  }

  /** Removes the folder, which the browser makes at the first download. */
  async removeFiles(): Promise<void> {
    if (this.folder) await fs.promises.rm(this.folder, { recursive: true, force: true, maxRetries: 3 });
  }

  /** Or the next download of the same name would overwrite it, or be given another name. */
  #putAside(file: string): string {
    const aside = path.join(path.dirname(file), `.finished-${randomUUID()}`);
    try {
      fs.renameSync(file, aside);
      return aside;
    } catch {
      // On Windows a virus scanner may still have it open.
      return file;
    }
  }

  #end(id: string, outcome: (name: string) => Download): void {
    const download = this.#byId.get(id);
    if (download?.state === 'running') this.#byId.set(id, outcome(download.name));
  }
}
