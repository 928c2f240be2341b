import { randomUUID } from 'node:crypto';
import fs from 'node:fs';
import { folder } from '../../support/project.mjs';

export const NEEDS_PROC = { skip: process.platform !== 'linux' && 'It reads /proc' };

function read(pid, file) {
  try {
    return fs.readFileSync(`/proc/${pid}/${file}`, 'latin1').replaceAll('\0', ' ');
  } catch {
    return '';
  }
}

/** A temporary folder and an environment for one run alone, by which its processes and files are known. */
export function isolatedRun() {
  const tmp = folder();
  const mark = randomUUID();
  // Chromium's children write over their environment, so they are known by their process group.
  const groups = new Set();
  function processes() {
    const all = fs
      .readdirSync('/proc')
      .filter((pid) => /^\d+$/.test(pid))
      .map((pid) => {
        const command = read(pid, 'cmdline');
        const group = read(pid, 'stat').split(') ').at(-1).split(' ')[2];
        const isMarked = read(pid, 'environ').includes(mark) || command.includes(tmp);
        if (isMarked && group === pid) groups.add(group);
        return { pid: Number(pid), command, group, isMarked };
      });
    return all.filter(({ command, group, isMarked }) => command && (isMarked || groups.has(group)));
  }
  return {
    env: { TMPDIR: tmp, TEST_RUN: mark },
    processes,
    leftovers: () => [...processes().map(({ command }) => command), ...fs.readdirSync(tmp)],
  };
}
