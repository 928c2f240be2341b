// The hooks: they give a tagged scenario its proxy and browser, judge its end, and report its failure.

import { isMainThread } from 'node:worker_threads';
import { After, AfterAll, AfterStep, Before, BeforeAll, BeforeStep, type IWorld, Status } from '@cucumber/cucumber';
import { StubbedError } from '../src/errors';
import { readConfigured } from '../src/options/configure';
import { identify } from '../src/recordings/naming/scenario-identity';
import type { Attach } from '../src/report/failure-report';
import { nameRunFolder } from '../src/session/run-folder';
import type { Scenario } from '../src/session/scenario';
import type { WorkerRuntime } from '../src/session/worker-runtime';
import { adviseOnSteps } from '../src/step-docs/step-advice';
import { adaptDefinitions, loadedSteps, runEnvironment, watchRuns } from './cucumber-internals';
import { firstDefinition } from './one-cucumber';
import { SELF_TIMED } from './step-options';
import { placeOfStep } from './step-place';
import { watchedTexts } from './watched-texts';

type WorldParameters = { stubbed?: unknown } | undefined;

let configured: WorldParameters;
let runtime: WorkerRuntime | undefined;
let scenario: Scenario | undefined;
/** The errors of other scenarios are none of the library's business. */
let isInTaggedScenario = false;
let stepsPassed = 0;

// A World of the suite's own need not have kept its parameters.
firstDefinition(() =>
  BeforeAll(function () {
    configured = this.parameters;
  }),
);

nameRunFolder(process.env);
watchRuns();
adaptDefinitions(
  (error) => {
    scenario?.ownUpTo(error);
    if (isInTaggedScenario) runtime?.makePrintable(error);
  },
  (timeout) => scenario?.stubbed.noteStepLimit(timeout),
);

Before(
  { tags: '@stubbed', name: 'Start the proxy and the browser', ...SELF_TIMED },
  async function ({ pickle, gherkinDocument }) {
    const has = (tag: string) => pickle.tags.some(({ name }) => name === tag);
    isInTaggedScenario = true;
    stepsPassed = 0;
    runtime ??= openRuntime(this.parameters as WorldParameters);
    scenario = await runtime.begin({ isClean: has('@clean') });
    this.stubbed = scenario.stubbed;
    await scenario.introduce(() => identify(pickle, gherkinDocument), has('@recorded'));
    for (const text of watchedTexts(pickle.steps)) await scenario.stubbed.watchForText(text);
  },
);

BeforeStep(function (step) {
  isInTaggedScenario = scenario !== undefined;
  if (scenario) scenario.atStep(placeOfStep(step));
  else if (!('stubbed' in this)) askForTag(this);
});

AfterStep(SELF_TIMED, async function ({ result }) {
  // In the suite's own hooks, `if (this.stubbed)` must tell tagged scenarios from others.
  if (Object.getOwnPropertyDescriptor(this, 'stubbed')?.get === missingTag) Reflect.deleteProperty(this, 'stubbed');
  scenario?.atStep(undefined);
  // There is no result if a BeforeStep hook failed.
  const status = result?.status ?? Status.FAILED;
  if (status === Status.PASSED) stepsPassed++;
  // The HTML report folds away what a passing After hook attaches.
  if (status === Status.FAILED) await scenario?.report(attachTo(this));
});

After({ tags: '@stubbed', name: 'Check the traffic and clean up', ...SELF_TIMED }, async function ({ result, pickle }) {
  const ending = scenario;
  scenario = undefined;
  const status = result?.status;
  const steps = status === Status.FAILED ? 'failed' : status === Status.PASSED ? 'passed' : 'unfinished';
  await ending?.end({ steps, attach: attachTo(this) });
  // The advice only repeats what the feature file says, and would not work with a part of it redacted.
  isInTaggedScenario = false;
  if (status !== Status.UNDEFINED && status !== Status.AMBIGUOUS) return;
  const problem = status === Status.UNDEFINED ? 'undefined' : 'ambiguous';
  const advice = adviseOnSteps(problem, pickle.steps.slice(stepsPassed), loadedSteps());
  if (advice) throw advice;
});

AfterAll(SELF_TIMED, async () => {
  const closing = runtime;
  runtime = undefined;
  await closing?.close();
});

/** The modules are loaded only now, so that a run with no tagged scenario pays nothing. */
function openRuntime(parameters: WorldParameters): WorkerRuntime {
  const { resolveOptions } = require('../src/options/resolve') as typeof import('../src/options/resolve');
  const { WorkerRuntime } = require('../src/session/worker-runtime') as typeof import('../src/session/worker-runtime');
  const environment = runEnvironment();
  // A worker process would outlive a run that is killed, and its browser with it.
  if (environment.env.CUCUMBER_PARALLEL && isMainThread) process.once('disconnect', () => process.exit(1));
  const layers = [parameters?.stubbed ?? configured?.stubbed, ...readConfigured()];
  return new WorkerRuntime(resolveOptions(layers, environment.env), environment);
}

/** A World of the suite's own need not have kept `attach`. */
function attachTo(world: Partial<IWorld>): Attach {
  return (data, options) => void world.attach?.(data as Buffer, options);
}

function askForTag(world: IWorld): void {
  Object.defineProperty(world, 'stubbed', { configurable: true, get: missingTag });
}

function missingTag(): never {
  throw new StubbedError(
    'This step needs the proxy and the browser, which only a scenario tagged @stubbed has.',
    'Add the tag @stubbed on the line above the Scenario or the Feature.',
  );
}
