// All that reaches past Cucumber's documented API. Where a release has another shape, Cucumber is left as it is.
// test/steps/cucumber-internals.test.mjs pins each assumption, on Cucumber 12 and 13.

import path from 'node:path';
import { supportCodeLibraryBuilder } from '@cucumber/cucumber';
import { setProperties } from '../src/errors';
import { PACKAGE_ROOT } from '../src/package-root';
import type { LoadedStep } from '../src/step-docs/step-advice';

type Callback = (error?: unknown, result?: unknown) => void;
type Code = (...args: unknown[]) => unknown;
type OnError = (error: unknown) => void;
type OnStart = (timeout: number | undefined) => void;

interface StepDefinition {
  /** Its file, from the run's working directory. */
  uri: string;
  pattern: string | RegExp;
  matchesStepName: (text: string) => boolean;
  /** Runs the parameter types' transformers. */
  getInvocationParameters: (...args: unknown[]) => Promise<unknown>;
}

interface Builder {
  cwd?: unknown;
  finalize?: (...args: unknown[]) => Record<string, unknown>;
}

interface RunEnvironment {
  cwd: string;
  env: NodeJS.ProcessEnv;
}

const builder = supportCodeLibraryBuilder as unknown as Builder;
const SHIPPED_FOLDERS = ['step_definitions', 'dist'];
const OWN_FRAME = /\n +at .*cucumber-internals\.[jt]s:.*/g;

let steps: LoadedStep[] | undefined;
let givenEnvironment: RunEnvironment | undefined;

/** Every step definition of the run, or `undefined` if this Cucumber does not show them. */
export function loadedSteps(): LoadedStep[] | undefined {
  return steps;
}

/** The folder and variables of the run. `runCucumber` may have been given others than the process has. */
export function runEnvironment(): RunEnvironment {
  const cwd = givenEnvironment?.cwd ?? (typeof builder.cwd === 'string' ? builder.cwd : process.cwd());
  const { env = process.env } = givenEnvironment ?? {};
  return { cwd: path.resolve(cwd), env: env === process.env ? env : { ...process.env, ...env } };
}

/**
 * Changes the definitions once Cucumber has collected them all: a step of the suite's wins over a shipped one, and
 * `onError` sees what any step or hook throws before Cucumber does. `onStart` is told the ms that Cucumber gives each
 * of them, or `undefined` if it has no limit.
 */
export function adaptDefinitions(onError: OnError, onStart: OnStart): void {
  const { finalize } = builder;
  if (typeof finalize !== 'function') return;
  Reflect.set(builder, 'finalize', (...args: unknown[]) => {
    const library = finalize.apply(builder, args);
    for (const definition of Object.values(library).flat()) {
      if (!hasFunction(definition, 'code')) continue;
      const timeout = (definition as { options?: { timeout?: unknown } }).options?.timeout ?? library.defaultTimeout;
      const started = () => onStart(typeof timeout === 'number' && timeout > 0 ? timeout : undefined);
      definition.code = watchedCode(definition.code, onError, started);
    }
    const { stepDefinitions } = library;
    if (Array.isArray(stepDefinitions) && stepDefinitions.every(isStepDefinition) && typeof builder.cwd === 'string') {
      for (const definition of stepDefinitions) showTransformerErrors(definition, onError);
      steps = preferOwnSteps(stepDefinitions, builder.cwd);
    }
    return library;
  });
}

/** Notes the environment of each run for `runEnvironment`, since Cucumber hands it to parallel workers only. */
export function watchRuns(): void {
  const file = path.join(path.dirname(require.resolve('@cucumber/cucumber')), 'runtime', 'make_runtime.js');
  const exported: unknown = require.cache[file]?.exports;
  if (!hasFunction(exported, 'makeRuntime')) return;
  const { makeRuntime } = exported;
  Reflect.set(exported, 'makeRuntime', (run: { environment?: Partial<RunEnvironment> }) => {
    const { cwd, env } = run.environment ?? {};
    if (cwd === undefined || env === undefined) return makeRuntime(run);
    givenEnvironment = { cwd, env };
    // The workers must inherit the variables by which the library's main process tells them where to meet.
    const own = Object.entries(process.env).filter(([name]) => name.startsWith('CUCUMBER_STUBBED_'));
    return makeRuntime({ ...run, environment: { ...run.environment, env: { ...env, ...Object.fromEntries(own) } } });
  });
}

/** Makes each shipped definition decline a text that one of the suite's matches. */
function preferOwnSteps(definitions: StepDefinition[], cwd: string): LoadedStep[] {
  const isShipped = ({ uri }: StepDefinition) =>
    SHIPPED_FOLDERS.includes(path.relative(PACKAGE_ROOT, path.resolve(cwd, uri)).split(path.sep)[0] ?? '');
  const own = definitions.filter((definition) => !isShipped(definition));
  for (const definition of definitions.filter(isShipped)) {
    const matches = definition.matchesStepName.bind(definition);
    definition.matchesStepName = (text) => matches(text) && !own.some((other) => other.matchesStepName(text));
  }
  return definitions.map((definition) => ({
    pattern: definition.pattern,
    isShipped: isShipped(definition),
    matches: (text) => definition.matchesStepName(text),
  }));
}

/** The code of a step or hook, which shows `onError` what it throws, rejects with or gives to its callback. */
function watchedCode(code: Code, onError: OnError, started: () => void): Code {
  const show = (error: unknown) => {
    if (error instanceof Error) setProperties(error, { stack: error.stack?.replace(OWN_FRAME, '') });
    onError(error);
  };
  const rethrow = (error: unknown): never => {
    show(error);
    throw error;
  };
  function run(this: unknown, ...args: unknown[]): unknown {
    // Cucumber always passes a callback last, whether the code takes one or not.
    const callback = args.pop() as Callback;
    const showingCallback: Callback = (error, result) => {
      if (error) show(error);
      callback(error, result);
    };
    started();
    try {
      const result = code.call(this, ...args, showingCallback);
      return result instanceof Promise ? result.catch(rethrow) : result;
    } catch (error) {
      return rethrow(error);
    }
  }
  // Cucumber tells from the number of parameters whether the code takes the callback.
  return Object.defineProperty(run, 'length', { value: code.length });
}

function showTransformerErrors(definition: StepDefinition, onError: OnError): void {
  const transform = definition.getInvocationParameters.bind(definition);
  definition.getInvocationParameters = (...args) =>
    transform(...args).catch((error: unknown) => {
      onError(error);
      throw error;
    });
}

function isStepDefinition(value: unknown): value is StepDefinition {
  return (
    hasFunction(value, 'matchesStepName') &&
    hasFunction(value, 'getInvocationParameters') &&
    typeof Reflect.get(value, 'uri') === 'string'
  );
}

function hasFunction<Name extends string>(value: unknown, name: Name): value is Record<Name, Code> {
  return typeof value === 'object' && value !== null && typeof Reflect.get(value, name) === 'function';
}
