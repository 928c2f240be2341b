// The life of the app's process: its start, its restarts and its end.
import fs from 'node:fs';
import path from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { StubbedError } from '../../errors';
import type { AppSettings } from '../../options/schema';
import { portOf } from '../../proxy/addresses';
import type { Environment } from '../../proxy/proxy-core';
import type { OutputFile } from '../output-file';
import { type Exit, ShellCommand } from '../shell-command';
import { answers, isListening, withPort } from './app-address';
import { didNotComeUp, portTaken } from './start-failures';
import { waitUntilUp } from './wait-until-up';

const PROBE_MS = 2000;

/** How an app whose requests are stubbed reaches the proxy. */
export interface ProxyLink {
  /** The environment, with what sends requests to the proxy added. It may write files into `folder`. */
  extend(env: NodeJS.ProcessEnv, folder: string): NodeJS.ProcessEnv;
  /** The requests that were blocked outside any scenario since the last call. */
  takeBlocked(): string[];
}

interface Parts {
  settings: AppSettings & { command: string };
  url: URL;
  environment: Environment;
  proxy?: ProxyLink;
  /** Hears that the app has ended by itself, after it had come up. */
  onDeath(exit: Exit): void;
}

/** Keeps the app running, from one scenario to the next. */
export class AppProcess {
  readonly #parts: Parts;
  #shell: ShellCommand | undefined;
  #exit: Exit | undefined;
  /** Kept when it rejects, so that later scenarios fail at once. */
  #started: Promise<OutputFile> | undefined;
  #goal: 'listening' | 'answered' = 'answered';

  constructor(parts: Parts) {
    this.#parts = parts;
  }

  /** Starts the app unless it runs, and waits for it. Gives the file that it prints to. */
  async ensureRunning(): Promise<OutputFile> {
    const started = (this.#started ??= this.#start());
    const output = await started;
    if (!this.#exit) return output;
    if (this.#started === started) this.#started = this.#start();
    return this.#started;
  }

  /** Starts the app anew. One that failed to start is not tried again. */
  async restart(): Promise<OutputFile> {
    await this.#started;
    return (this.#started = this.#start());
  }

  /** Whether the app answers now. One that is about to crash does not, though it has not ended yet. */
  isAnswering(): Promise<boolean> {
    const probe = this.#goal === 'answered' ? answers : isListening;
    return probe(new URL('favicon.ico', this.#parts.url), AbortSignal.timeout(PROBE_MS));
  }

  /** Ends the app, with all that it started. */
  async stop(): Promise<void> {
    const shell = this.#shell;
    this.#shell = undefined;
    await shell?.stop();
    // The system closes the sockets of a process that it has ended only a moment later.
    const patience = AbortSignal.timeout(PROBE_MS);
    while (shell && (await isListening(this.#parts.url, patience))) await sleep(10);
  }

  async #start(): Promise<OutputFile> {
    const { settings, url, proxy } = this.#parts;
    await this.stop();
    if (await isListening(url, AbortSignal.timeout(PROBE_MS))) throw portTaken(url);
    proxy?.takeBlocked();
    const { shell, command, exited } = this.#launch();
    const progress = await waitUntilUp(url, { goal: this.#goal, timeout: settings.timeout, exited });
    if (progress === this.#goal && !this.#exit) {
      void exited.then((exit) => this.#shell === shell && this.#parts.onDeath(exit));
      return shell.output;
    }

    const [exit, blocked] = [this.#exit, proxy?.takeBlocked() ?? []];
    if (exit && progress !== 'not listening' && this.#goal === 'answered') {
      // The question itself may have crashed it, as when its handler needs a service that no stub answers yet.
      this.#goal = 'listening';
      return this.#start();
    }
    const { timeout } = settings;
    const failure = didNotComeUp({ command, url, timeout, progress, exit, blocked, output: shell.output });
    await this.stop();
    throw failure;
  }

  #launch(): { shell: ShellCommand; command: string; exited: Promise<Exit> } {
    const { settings, url, environment, proxy } = this.#parts;
    const cwd = path.resolve(environment.cwd, settings.cwd ?? '.');
    if (!fs.statSync(cwd, { throwIfNoEntry: false })?.isDirectory()) {
      throw new StubbedError(`There is no folder ${cwd} to start the app in.`, 'Check the option "app.cwd".');
    }
    const port = portOf(url);
    const given = Object.entries(settings.env).map(
      ([name, value]) => [name, value === undefined ? value : withPort(String(value), port)] as const,
    );
    const env = {
      ...environment.env,
      // Dev servers would open the user's own browser, and Python would keep its output back.
      ...{ BROWSER: 'none', PYTHONUNBUFFERED: '1', PORT: String(port) },
      ...Object.fromEntries(given),
    };
    const command = withPort(settings.command, port);
    const shell = (this.#shell = new ShellCommand());
    this.#exit = undefined;
    const exited = shell.run(command, { cwd, env: proxy?.extend(env, shell.folder) ?? env, keepsInputOpen: true });
    void exited.then((exit) => this.#shell === shell && (this.#exit = exit));
    return { shell, command, exited };
  }
}
