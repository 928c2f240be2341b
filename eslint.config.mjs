import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';
import layout from './scripts/lint-rules.mjs';

// Imports point one way, lazy ones too. Each folder of src may import those listed for it, and the files at its top.
const BASE = ['util', 'text', 'http'];
const STUBBING = [...BASE, 'matching', 'fixtures', 'stubs', 'recordings', 'output', 'options'];
const RUNNING = [...STUBBING, 'proxy', 'browser', 'locator', 'page', 'app', 'report'];
const mayImport = {
  util: [],
  text: ['util'],
  http: ['util', 'text'],
  'step-docs': BASE,
  matching: BASE,
  browser: BASE,
  fixtures: BASE,
  locator: BASE,
  injected: [...BASE, 'browser', 'locator'], // and only their types
  page: [...BASE, 'matching', 'fixtures', 'browser', 'locator', 'injected'],
  stubs: [...BASE, 'matching', 'fixtures'],
  recordings: [...BASE, 'matching', 'fixtures'],
  output: [...BASE, 'recordings'],
  options: [...BASE, 'matching', 'stubs', 'recordings', 'browser'],
  proxy: STUBBING,
  app: [...STUBBING, 'proxy', 'browser'],
  report: [...BASE, 'output', 'proxy'],
  session: RUNNING,
  cli: [...RUNNING, 'session', 'step-docs'],
};
const packageOwners = { '@cucumber/': ['cli'], mockttp: ['proxy'] };

export default defineConfig(
  {
    ignores: [
      'dist',
      'reports',
      'fixtures/react-signup/built',
      'real-apps/built',
      '**/.next',
      '**/.svelte-kit',
      '**/.features-gen',
    ],
  },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, rules: { 'max-lines': ['error', 500] } },
  {
    files: ['fixtures/**/*.{js,jsx}', 'real-apps/{pages,vite-app}/**/*.{js,jsx}', 'examples/**/*.jsx', 'bench/**'],
    languageOptions: { globals: globals.browser, parserOptions: { ecmaFeatures: { jsx: true } } },
  },
  {
    files: ['{src,support,step_definitions}/**/*.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    plugins: { layout },
    rules: {
      'max-lines': ['error', 300],
      // `require` loads a dear module only where it is needed, which keeps start-up small.
      '@typescript-eslint/no-require-imports': 'off',
      'no-restricted-syntax': [
        'error',
        { selector: '[accessibility="private"][kind!="constructor"]', message: 'Write #name, not private.' },
      ],
      'layout/unique-file-name': 'error',
      'layout/opening-line': 'error',
      'layout/documented-methods': 'error',
    },
  },
  { files: ['test/**/*.ts'], extends: [ts.configs.recommended] },
  { files: ['src/*/**/*.ts'], rules: { 'layout/import-direction': ['error', { mayImport, packageOwners }] } },
);
