// Installs the package in new projects, with the README's own lines. It needs the npm registry, so it has a command of
// its own: npm run test:package.
import assert from 'node:assert/strict';
import fs from 'node:fs';
import path from 'node:path';
import { before, describe, it } from 'node:test';
import { pathToFileURL } from 'node:url';
import { folder, ROOT } from '../support/project.mjs';
import { assertScenariosPassed, featuresProject, pinned, runAsOrdinaryUser, runTestsIn } from './features.mjs';
import { installTools, run } from './tools.mjs';

/** Without Cucumber's own, it brought 141 when mockttp was installed with it. */
const MOST_PACKAGES = 45;

/** npm 12 does not run on Node 20. */
const SETUPS = [
  ['Node 20.19', 'npm 10'],
  ['Node 20.19', 'npm 11'],
  ['Node 20.19', 'yarn 1'],
  ['Node 20.19', 'pnpm 10'],
  ['Node 24', 'npm 10'],
  ['Node 24', 'npm 11'],
  ['Node 24', 'npm 12'],
  ['Node 24', 'yarn 1'],
  ['Node 24', 'pnpm 12'],
];

/** The tests whose outcome depends on Cucumber's version. */
const TESTS_OF_CUCUMBER = ['test/steps/cucumber-internals.test.mjs', 'test/steps/html-report.test.mjs'];

/** How each package manager installs from its lockfile, and runs a package's command. */
const COMMANDS = {
  npm: { reinstall: 'npm ci', exec: 'npx --no' },
  yarn: { reinstall: 'yarn install --frozen-lockfile', exec: 'yarn --silent' },
  pnpm: { reinstall: 'pnpm install --frozen-lockfile', exec: 'pnpm exec' },
};

/** What the package managers say of an unfit Node, and of a package's script that they ran or blocked. */
const COMPLAINT = /engine|install.scripts?\b|build scripts|(pre|post)install/i;

const MANUAL = ['README.md', 'docs/ci-and-grid.md'].map((file) => fs.readFileSync(path.join(ROOT, file), 'utf8'));

/** The first command in the manual that matches, without its comment. */
function documented(pattern) {
  const line = MANUAL.flatMap((page) => page.split('\n')).find((text) => pattern.test(text));
  assert.ok(line, `The manual has no line like ${pattern}`);
  return line.replace(/\s+#.*/, '');
}

// A copy, because packing builds anew, and because a git URL sees only what is committed.
const source = folder();
let tarball;
let using;

async function pack() {
  const names = await run(ROOT, 'git ls-files -z --cached --others --exclude-standard');
  for (const name of names.split('\0').filter((name) => name && fs.existsSync(path.join(ROOT, name)))) {
    fs.cpSync(path.join(ROOT, name), path.join(source, name));
  }
  await run(source, 'git init -q');
  await run(source, 'git add .');
  await run(source, 'git -c user.name=test -c user.email=test@example.test commit -qm Copy');
  fs.symlinkSync(path.join(ROOT, 'node_modules'), path.join(source, 'node_modules'), 'junction');
  await run(source, documented(/^npm pack/));
  assert.equal(await run(source, 'git status --porcelain'), '', 'Packing must leave the clone as it was');
  return path.join(
    source,
    fs.readdirSync(source).find((name) => name.endsWith('.tgz')),
  );
}

before(async () => ([tarball, using] = await Promise.all([pack(), installTools()])));

async function install(manifest, ...packages) {
  const dir = folder({ 'package.json': JSON.stringify(manifest) });
  await run(dir, ['npm', 'install', '--save-dev', '--prefer-offline', '--no-audit', '--no-fund', ...packages]);
  return dir;
}

async function passesTheExample(dir, { scenarios = 2, exec = COMMANDS.npm.exec, env } = {}) {
  await run(dir, `${exec} cucumber-stubbed init`, env);
  assertScenariosPassed(await run(dir, `${exec} cucumber-js`, env), scenarios);
}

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

// The slowest come first, so that the others fill the second core meanwhile.
describe('The package', { concurrency: 2 }, () => {
  it('works in a CommonJS project, from a git URL on npm 12, beside another chai', async () => {
    const dir = folder({ 'package.json': '{}' });
    const env = using('Node 24', 'npm 12');
    const words = documented(/^npm install .*git\+URL/).split(' ');
    const url = `git+${pathToFileURL(source)}`;
    await run(dir, [...words.map((word) => (word === 'git+URL' ? url : word)), 'chai@4'], env);
    await passesTheExample(dir, { env });
    assert.match(await run(dir, 'npx --no cucumber-stubbed doctor', env), /Ready to run/);
  });

  it('works in TypeScript projects, with a typed this.stubbed', { concurrency: 1 }, async (t) => {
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
          await passesTheExample(dir, { scenarios: 3 });
          // ts-node checks the project's own types, and this those of the packages too.
          if (runner === 'tsx' && type === 'module') await run(dir, 'npx --no -- tsc --noEmit');
        });
      }
    }
  });

  it('passes the features on Node 24 with Cucumber 13, whose parallel workers are threads', async () => {
    const env = using('Node 24', 'npm 12');
    const dir = await featuresProject(tarball, 13, env);
    assertScenariosPassed(await run(dir, 'npx --no -- cucumber-js --parallel 2', env));
    assert.match(await runTestsIn(dir, TESTS_OF_CUCUMBER, env), /^# pass [1-9]/m);
  });

  it("passes the features as an ordinary user, with the browser's sandbox on", async () => {
    const dir = await featuresProject(tarball, 12, using());
    const [doctor, features] = await runAsOrdinaryUser(dir, 'npx --no cucumber-stubbed doctor', 'npx --no cucumber-js');
    assert.match(doctor, /✓ Browser: /);
    assert.doesNotMatch(doctor, /✓ Browser: .*sandbox off/);
    assertScenariosPassed(features);
  });

  for (const [node, tool] of SETUPS) {
    it(`installs cleanly with ${tool} on ${node}, again from the lockfile, and passes the example`, async () => {
      const [manager, version] = tool.split(' ');
      const { reinstall, exec } = COMMANDS[manager];
      const env = using(node, tool);
      const dir = folder({ 'package.json': '{ "private": true }', [path.basename(tarball)]: fs.readFileSync(tarball) });
      assert.ok((await run(dir, 'node --version', env)).startsWith(`v${node.split(' ')[1]}.`));
      assert.match(await run(dir, `${manager} --version`, env), new RegExp(`^${version}\\.`, 'm'));

      assert.doesNotMatch(await run(dir, documented(new RegExp(`^${manager} (install|add) .*tgz`)), env), COMPLAINT);
      fs.rmSync(path.join(dir, 'node_modules'), { recursive: true });
      assert.doesNotMatch(await run(dir, reinstall, env), COMPLAINT);
      await passesTheExample(dir, { exec, env });
    });
  }

  it('works in an ESM project', async () => {
    const dir = await install({ type: 'module' }, tarball, ...pinned('@cucumber/cucumber'));
    await passesTheExample(dir);
    const script = "import { startProxy, configure } from 'cucumber-stubbed'; await (await startProxy()).stop()";
    await run(dir, [process.execPath, '--input-type=module', '--eval', script]);
  });

  it('brings few packages, none with an install script, and the licences of what is compiled in', async (t) => {
    const dir = await install({}, tarball, '--legacy-peer-deps');
    const read = (file) => fs.readFileSync(path.join(dir, file), 'utf8');
    const installed = Object.entries(JSON.parse(read('package-lock.json')).packages).filter(([name]) => name);
    t.diagnostic(`${installed.length} packages`);
    assert.ok(installed.length <= MOST_PACKAGES, installed.map(([name]) => name).join('\n'));
    assert.deepEqual(
      installed.filter(([name, { hasInstallScript }]) => hasInstallScript || name.includes('mockttp')),
      [],
    );
    const notices = read('node_modules/cucumber-stubbed/dist/THIRD-PARTY-NOTICES.txt');
    const noticeOf = (name) => notices.split(/^={80}\n/m).find((notice) => notice.startsWith(`${name} `)) ?? '';
    assert.match(noticeOf('mockttp'), /Apache License/);
    for (const name of ['@httptoolkit/httpolyglot', '@peculiar/x509', 'lodash']) {
      assert.match(noticeOf(name), /Permission is hereby granted/);
    }
  });

  it('has sound exports and types', async () => {
    await run(ROOT, ['npx', '--no', '--', 'publint', '--strict', tarball]);
    await run(ROOT, ['npx', '--no', '--', 'attw', tarball]);
  });
});
