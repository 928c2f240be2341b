// Runs feature files in the real cucumber-js, and says of each scenario whether its verdict was the right one.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import fs from 'node:fs';
import os from 'node:os';
import path from 'node:path';
import { SUITE } from './install.mjs';

const CUCUMBER = path.join(SUITE, '../node_modules/@cucumber/cucumber/bin/cucumber.js');

/** Gives for each scenario its `id`, its `steps`, and as `wrong` what is wrong with its verdict, if anything. */
export async function runFeatures(cwd, files, options, cucumberArguments) {
  const dir = fs.mkdtempSync(path.join(os.tmpdir(), 'real-apps-'));
  const report = path.join(dir, 'report.json');
  try {
    const args = [
      ...[CUCUMBER, ...files, ...cucumberArguments],
      ...['--format', `"json":"${report}"`, '--world-parameters', JSON.stringify({ stubbed: options })],
    ];
    const child = spawn(process.execPath, args, { cwd });
    let output = '';
    for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
    const [code] = await once(child, 'close');
    const features = JSON.parse((fs.existsSync(report) && fs.readFileSync(report, 'utf8')) || '[]');
    if (features.length === 0 && code !== 0) throw new Error(`cucumber-js ran no scenario:\n${output}`);
    return features.flatMap(({ uri, elements }) => elements.map((scenario) => judge(path.parse(uri).name, scenario)));
  } finally {
    fs.rmSync(dir, { recursive: true, force: true });
  }
}

function judge(feature, { name, description, steps: reported }) {
  const steps = reported.map(({ keyword, name = 'hook', hidden, result }) => ({
    text: `${keyword.trim()} ${name}`,
    isHook: Boolean(hidden),
    status: result.status,
    ms: (result.duration ?? 0) / 1e6,
    message: (result.error_message ?? '').replace(/\n\s+at .*/g, ''),
  }));
  const pattern = /^\s*Must fail with: (.+)$/m.exec(description)?.[1];
  const wrongAdvice = /^\s*Must not say: (.+)$/m.exec(description)?.[1];
  return { id: `${feature}: ${name}`, steps, wrong: whatIsWrong(steps, pattern, wrongAdvice) };
}

/** A twin has to fail for its own reason: at its last step or after it, and with its message. */
function whatIsWrong(steps, pattern, wrongAdvice) {
  const failed = steps.find(({ status }) => status !== 'passed');
  if (!failed) return pattern && `It passed, but must fail with /${pattern}/.`;
  const report = `${failed.text}\n${failed.message}`.trim();
  if (failed.status !== 'failed') return `A step is ${failed.status}: ${report}`;
  if (!pattern) return `It failed, but must pass: ${report}`;
  if (steps.indexOf(failed) < steps.findLastIndex(({ isHook }) => !isHook)) return `It failed too early: ${report}`;
  if (!new RegExp(pattern).test(failed.message)) return `Its message lacks /${pattern}/: ${report}`;
  if (wrongAdvice && failed.message.includes(wrongAdvice)) return `Its message says "${wrongAdvice}": ${report}`;
  return undefined;
}
