// Installs the package in new projects, as users do. It needs the npm registry, so it has a command of its own.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { folder, ROOT, start } from '../support/project.mjs';

const { devDependencies: versions } = JSON.parse(fs.readFileSync(path.join(ROOT, 'package.json'), 'utf8'));
const pinned = (...names) => names.map((name) => `${name}@${versions[name]}`);

async function run(cwd, command, ...args) {
  const { code, output } = await start(command, args, { cwd }).finished;
  assert.equal(code, 0, `${command} ${args.join(' ')}\n${output}`);
  return output;
}

async function install(manifest, ...packages) {
  const dir = folder({ 'package.json': JSON.stringify(manifest) });
  await run(dir, 'npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', ...packages);
  return dir;
}

async function passesTheExample(dir, scenarios = 2) {
  await run(dir, 'npx', '--no', 'cucumber-stubbed', 'init');
  assert.match(
    await run(dir, 'npx', '--no', 'cucumber-js'),
    new RegExp(`${scenarios} scenarios \\(${scenarios} passed\\)`),
  );
}

// A copy, because packing builds anew, and because a git URL sees only what is committed.
const source = folder();
let tarball;

before(async () => {
  const names = await run(ROOT, 'git', 'ls-files', '-z', '--cached', '--others', '--exclude-standard');
  for (const name of names.split('\0').filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, name), path.join(source, name));
  }
  await run(source, 'git', 'init', '-q');
  await run(source, 'git', 'add', '.');
  await run(source, 'git', '-c', 'user.name=test', '-c', 'user.email=test@example.test', 'commit', '-qm', 'Copy');
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(source, 'node_modules'), 'junction');
  const destination = folder();
  await run(source, 'npm', 'pack', '--pack-destination', destination);
  tarball = path.join(destination, fs.readdirSync(destination)[0]);
});

it('has sound exports and types', async () => {
  await run(ROOT, 'npx', '--no', '--', 'publint', '--strict', tarball);
  await run(ROOT, 'npx', '--no', '--', 'attw', tarball);
});

it('works in a CommonJS project, from a git URL, beside another chai', async () => {
  const dir = await install({}, `git+${pathToFileURL(source)}`, 'chai@4', ...pinned('@cucumber/cucumber'));
  await passesTheExample(dir);
  assert.match(await run(dir, 'npx', '--no', 'cucumber-stubbed', 'doctor'), /Ready to run/);
});

it('works in an ESM project', async () => {
  const dir = await install({ type: 'module' }, tarball, ...pinned('@cucumber/cucumber'));
  await passesTheExample(dir);
  const script = "import { startProxy, configure } from 'cucumber-stubbed'; await (await startProxy()).stop()";
  await run(dir, process.execPath, '--input-type=module', '--eval', script);
});

const OWN_STEPS = `import { Then, World, setWorldConstructor } from '@cucumber/cucumber';

class Own extends World {
  greeting = 'hello';
}
setWorldConstructor(Own);

Then('my World is typed', async function (this: Own) {
  this.stubbed.proxy.stub('https://own.test/', (request) => ({ text: this.greeting + request.method }));
  await this.stubbed.visit('https://own.test/');
});

Then('so is the default one', async function () {
  await this.stubbed.shouldSee('helloGET');
  // @ts-expect-error -- which it would not be if this.stubbed were any
  void (() => this.stubbed.proxy.stub('/a', { status: 'fine' }));
});
`;

it('works in TypeScript projects, with a typed this.stubbed', async (t) => {
  const tools = pinned('@cucumber/cucumber', 'typescript', 'ts-node', 'tsx', '@types/node');
  const modules = path.join(await install({}, tarball, ...tools), 'node_modules');
  const compilerOptions = { strict: true, target: 'es2022', module: 'nodenext', types: ['node'] };
  for (const type of ['commonjs', 'module']) {
    for (const runner of ['ts-node', 'tsx']) {
      await t.test(`${type} with ${runner}`, async () => {
        const dir = folder({
          'package.json': JSON.stringify({ type, devDependencies: { [runner]: '*' } }),
          'tsconfig.json': JSON.stringify({ compilerOptions }),
          'features/own.feature':
            '@stubbed\nFeature: Own\nScenario: Own\nThen my World is typed\nAnd so is the default one',
          'features/step_definitions/own.ts': OWN_STEPS,
        });
        fs.symlinkSync(modules, path.join(dir, 'node_modules'), 'junction');
        await passesTheExample(dir, 3);
        // ts-node checks the project's own types, and this those of the packages too.
        if (runner === 'tsx' && type === 'module') await run(dir, 'npx', '--no', '--', 'tsc', '--noEmit');
      });
    }
  }
});
