// The scripts that a scenario has asked to run in every new document, as installed in one place in the browser.

/** How a protocol installs a script for new documents, and takes it out again by the id that it was given. */
export interface ScriptInstaller {
  add(source: string): Promise<string>;
  remove(id: string): Promise<unknown>;
}

/** Keeps one script for each key. */
export class DocumentScripts {
  readonly #ids = new Map<string, Promise<string>>();
  readonly #installer: ScriptInstaller;

  constructor(installer: ScriptInstaller) {
    this.#installer = installer;
  }

  /** Replaces the key's script, or removes it for `undefined`. The new one is installed before the old one goes. */
  async set(key: string, source: string | undefined): Promise<void> {
    const old = this.#ids.get(key);
    const added = source === undefined ? undefined : this.#installer.add(source);
    if (added) this.#ids.set(key, added);
    else this.#ids.delete(key);
    await added;
    if (old) await this.#installer.remove(await old);
  }

  /** Removes them all. */
  async clear(): Promise<void> {
    await Promise.all([...this.#ids.keys()].map((key) => this.set(key, undefined)));
  }
}
