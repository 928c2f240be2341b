import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

// Imports point one way. Each folder of src may import the ones listed for it, and the files at the top of src.
const BASE = ['util', 'text', 'http'];
const MAY_IMPORT = {
  util: [],
  text: ['util'],
  http: ['util', 'text'],
  'step-docs': BASE,
  matching: BASE,
  browser: BASE,
  fixtures: BASE,
  injected: [...BASE, 'browser'],
  page: [...BASE, 'browser', 'injected'],
  stubs: [...BASE, 'matching', 'fixtures'],
  recordings: [...BASE, 'matching', 'fixtures'],
  options: [...BASE, 'matching', 'stubs', 'recordings', 'browser'],
  proxy: [...BASE, 'matching', 'fixtures', 'stubs', 'recordings', 'options'],
  report: [...BASE, 'recordings', 'proxy'],
  session: [...BASE, 'matching', 'stubs', 'recordings', 'options', 'proxy', 'browser', 'page', 'report'],
  cli: [...BASE, 'step-docs', 'matching', 'fixtures', 'recordings', 'options', 'proxy', 'browser', 'page', 'session'],
};

const direction = Object.entries(MAY_IMPORT).map(([folder, allowed]) => {
  const others = Object.keys(MAY_IMPORT).filter((other) => other !== folder && !allowed.includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${[...others, 'support', 'step_definitions'].join('|')})/`,
      message: 'Imports point one way.',
    },
    ...(folder === 'cli' ? [] : [{ regex: '^@cucumber/', message: 'The engine never imports Cucumber.' }]),
    ...(folder === 'proxy' ? [] : [{ regex: '^mockttp', message: 'Only src/proxy imports mockttp.' }]),
  ];
  return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
});

export default defineConfig(
  { ignores: ['dist', 'reports', 'fixtures/react-signup/built', 'real-apps/built', '**/.features-gen'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'max-lines': ['error', 500] } },
  {
    files: ['fixtures/**/*.{js,jsx}', 'real-apps/{pages,vite-app}/**/*.{js,jsx}', 'bench/**'],
    languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } },
  },
  {
    files: ['{src,support,step_definitions}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    // `require` loads what only a failure or a rare feature needs, which keeps start-up small.
    rules: { 'max-lines': ['error', 300], '@typescript-eslint/no-require-imports': 'off' },
  },
  direction,
);
