// Runs the option `build`, once in the whole run.
import fs from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { ShellCommand } from '../app/shell-command';
import { codeOf, indent, StubbedError } from '../errors';
import type { Environment } from '../proxy/proxy-core';
import { LATE, within } from '../util/time-outs';
import { meetingPoint } from './run-folder';

const FIRST_NOTICE_MS = 5000;
const NOTICE_EVERY_MS = 30_000;
const USE_APP = 'A command that keeps running, such as a dev server, belongs in the option "app.command".';

/** Every worker waits for the build, and every one gets its failure. */
export async function buildOnce(command: string, timeout: number, environment: Environment): Promise<void> {
  const claim = meetingPoint(environment.env, `build ${environment.cwd} ${command}`);
  const build = () => runBuild(command, timeout, environment);
  const failure = await (claim ? shareBuild(claim, build) : build());
  if (failure) throw new StubbedError(failure);
}

/** The worker that creates the file `claim` builds, and leaves the outcome beside it. */
async function shareBuild(claim: string, build: () => Promise<string>): Promise<string> {
  const outcome = `${claim}.done`;
  try {
    fs.writeFileSync(claim, '', { flag: 'wx' });
    fs.writeFileSync(`${claim}.part`, await build());
    fs.renameSync(`${claim}.part`, outcome);
  } catch (error) {
    if (codeOf(error) !== 'EEXIST') throw error;
  }
  while (!fs.existsSync(outcome)) await sleep(25);
  return fs.readFileSync(outcome, 'utf8');
}

/** Resolves with the failure, which is empty after a success. */
async function runBuild(command: string, timeout: number, environment: Environment): Promise<string> {
  const shell = new ShellCommand();
  const stopNotices = showProgress(command);
  const exit = await within(timeout, shell.run(command, environment)).finally(stopNotices);
  if (exit !== LATE && exit.hasSucceeded) {
    shell.leave();
    return '';
  }
  const why = exit === LATE ? `still running after ${timeout} ms` : exit.how;
  const failure = [
    `The build command failed (${why}), so no @stubbed scenario can run: ${command}`,
    indent(shell.output.since()),
    exit === LATE && `${USE_APP} For a slow build, raise "buildTimeout".`,
  ];
  await shell.stop();
  return failure.filter(Boolean).join('\n');
}

/** Says now and then that the build still runs. Returns the way to stop. */
function showProgress(command: string): () => void {
  const began = Date.now();
  const notify = (advice: string) => {
    const seconds = Math.round((Date.now() - began) / 1000);
    process.stderr.write(`The build command is still running after ${seconds} s: ${command}\n${advice}`);
    timer = setTimeout(notify, NOTICE_EVERY_MS, '');
  };
  let timer = setTimeout(notify, FIRST_NOTICE_MS, `${USE_APP}\n`);
  return () => clearTimeout(timer);
}
