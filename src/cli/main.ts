#!/usr/bin/env node
// The command line: `npx cucumber-stubbed COMMAND`.

import fs from 'node:fs';
import path from 'node:path';
import { codeOf, messageOf, StubbedError } from '../errors';
import { PACKAGE_ROOT } from '../package-root';
import { didYouMean } from '../text/nearest';
import { plainText } from '../text/plain-text';
import type { Io } from './io';

interface Command {
  run(args: string[], io: Io): number | Promise<number>;
}

// Each command is the module of its name.
const COMMANDS: Record<string, { usage: string; summary: string }> = {
  init: { usage: '', summary: 'Adds a config, a support file and an example to this project.' },
  doctor: { usage: '', summary: 'Checks Node, the browser and an HTTPS stub, and says what to mend.' },
  steps: { usage: '[WORD]', summary: 'Lists the steps, with examples.' },
  'recordings list': { usage: '[WORD]', summary: 'Lists the recordings, or their entries that hold a word.' },
  'recordings prune': { usage: '[--delete]', summary: 'Shows the recordings that no scenario uses.' },
  'recordings verify': {
    usage: '[FILE…] [--only TARGET] [--secret NAME=VALUE] [--unsafe]',
    summary: 'Asks the live services again and reports drift.',
  },
  import: {
    usage: 'FILE [--to FOLDER] [--only TARGET]',
    summary: 'Turns a HAR or Puffing Billy cache into fixtures and steps.',
  },
};

function help(names = Object.keys(COMMANDS)): string {
  const entries = names.map(
    (name) => `  ${`${name} ${COMMANDS[name]?.usage}`.trim()}\n      ${COMMANDS[name]?.summary}\n`,
  );
  return `Usage: npx cucumber-stubbed COMMAND\n\n${entries.join('')}`;
}

async function main(args: string[], io: Io): Promise<number> {
  const name = Object.keys(COMMANDS).find((command) => command.split(' ').every((word, index) => args[index] === word));
  if (args[0] === '--version') {
    const { version } = JSON.parse(fs.readFileSync(path.join(PACKAGE_ROOT, 'package.json'), 'utf8')) as {
      version: string;
    };
    io.stdout.write(`${version}\n`);
    return 0;
  }
  if (args.length === 0 || args[0] === 'help' || args.includes('--help') || args.includes('-h')) {
    io.stdout.write(help(name ? [name] : undefined));
    return 0;
  }
  try {
    if (!name) {
      const given = args.slice(0, args[0]?.startsWith('rec') ? 2 : 1).join(' ');
      throw new StubbedError(
        `There is no command "${given}".`,
        didYouMean(given, Object.keys(COMMANDS)),
        `\n${help()}`,
      );
    }
    return await (require(`./${name.replace(' ', '-')}`) as Command).run(args.slice(name.split(' ').length), io);
  } catch (error) {
    const isUsage = codeOf(error)?.startsWith('ERR_PARSE_ARGS');
    // A system error, such as a folder that cannot be written, says enough without its stack.
    if (!(error instanceof StubbedError) && !codeOf(error)) throw error;
    io.stderr.write(`${messageOf(error).trimEnd()}\n${isUsage && name ? `\n${help([name])}` : ''}`);
    return 2;
  }
}

/** The commands print text from files and servers, which must not steer the terminal. */
function plainly(stream: NodeJS.WriteStream): Io['stdout'] {
  return { write: (text) => void stream.write(plainText(text)) };
}

// As in `… | head`.
process.stdout.on('error', (error) => process.exit(codeOf(error) === 'EPIPE' ? 0 : 1));
const io = { cwd: process.cwd(), env: process.env, stdout: plainly(process.stdout), stderr: plainly(process.stderr) };
void main(process.argv.slice(2), io).then((code) => (process.exitCode = code));
