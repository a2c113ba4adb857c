import js from '@eslint/js';
import reactHooks from 'eslint-plugin-react-hooks';
import { defineConfig, globalIgnores } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

/** Which workspaces each workspace may import. */
const importDirections = {
  core: [],
  report: ['core'],
  browser: ['core'],
  react: ['core'],
  transports: ['core', 'report'],
  bundler: ['core', 'server', 'receiver'],
  server: ['core', 'report'],
  inbox: ['core', 'report', 'server'],
  receiver: ['core', 'report', 'server', 'inbox'],
  fullstack: ['core', 'report', 'browser', 'transports', 'server', 'receiver'],
  next: ['core', 'report', 'browser', 'react', 'bundler', 'server', 'receiver', 'fullstack'],
  cli: ['core', 'report', 'transports', 'bundler', 'server', 'inbox', 'receiver'],
};
const runsInBrowser = ['core', 'report', 'browser', 'react', 'transports'];
const tests = ['**/*.test.*', '**/fixtures/**', 'e2e/**'];

/** Which of core's folders each may import, and then only by its index.ts. */
const coreDirections = {
  model: [],
  support: ['model'],
  capture: ['model', 'support'],
  prepare: ['model', 'support', 'capture', 'outbox'],
  outbox: ['model', 'support'],
  send: ['model', 'support', 'outbox'],
};
const coreFolders = Object.keys(coreDirections).join('|');
const coreRootFiles = 'client|default-client|hub|stages|pipeline|check-options|testing|index';

/**
 * @param {string} files
 * @param {{ regex: string, message: string }[]} patterns
 */
const restrictImports = (files, patterns) =>
  defineConfig({
    files: [`packages/core/src/${files}`],
    ignores: tests,
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  });

const throughTheDoor = {
  regex: `^\\.[./]*/(${coreFolders})/`,
  message: "Import a folder of core's by its index.ts.",
};

/** @param {[string, string[]]} folder */
const coreRules = ([name, allowed]) =>
  restrictImports(`${name}/**`, [
    throughTheDoor,
    {
      regex: `^(\\.\\./)+(?!(${allowed.join('|')})$)(${coreFolders}|${coreRootFiles})?$|^\\.\\.$`,
      message: `${name} may import: ${allowed.join(', ') || 'no other folder'}.`,
    },
  ]);

/** @param {[string, string[]]} workspace */
function importRules([name, allowed]) {
  const patterns = [
    {
      regex: `^@firebreak/(?!(${allowed.join('|')})(/|$))`,
      message: `${name} may import: ${allowed.join(', ') || 'no other workspace'}.`,
    },
    { regex: '^\\.\\./.*/src(/|$)', message: 'Import another workspace by its name.' },
    name === 'bundler' && {
      regex: '^@firebreak/core',
      allowTypeImports: true,
      message: 'bundler takes only types from core.',
    },
    runsInBrowser.includes(name) && { regex: '^node:', message: `${name} runs in browsers.` },
    !['react', 'inbox', 'next'].includes(name) && {
      regex: '^react(-dom)?(/|$)',
      message: `${name} works without React.`,
    },
  ].filter(Boolean);
  return defineConfig({
    files: [`packages/${name}/src/**`],
    ignores: tests,
    rules: { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] },
  });
}

export default defineConfig(
  globalIgnores([
    '**/dist',
    '**/.next',
    '**/.tmp',
    '**/.firebreak',
    '**/next-env.d.ts',
    'e2e/released/fixtures',
    'e2e/maps/react-router-app/{build,.react-router}',
  ]),
  js.configs.recommended,
  tseslint.configs.recommendedTypeChecked,
  {
    languageOptions: {
      globals: { ...globals.browser, ...globals.node },
      // One program for all workspaces, since each would check the libraries' types anew.
      parserOptions: {
        project: ['tsconfig.json', 'examples/dashboard/tsconfig.json'],
        tsconfigRootDir: import.meta.dirname,
      },
    },
  },
  {
    files: ['packages/{react,inbox,next}/**', 'examples/**'],
    plugins: { 'react-hooks': { rules: reactHooks.rules } },
    rules: { 'react-hooks/rules-of-hooks': 'error', 'react-hooks/exhaustive-deps': 'error' },
  },
  {
    files: ['packages/{react,next}/**'],
    languageOptions: { parserOptions: { jsxPragma: 'createElement' } },
  },
  Object.entries(importDirections).map(importRules),
  restrictImports('*.ts', [throughTheDoor]),
  Object.entries(coreDirections).map(coreRules),
  {
    files: ['packages/{core,report}/src/**'],
    ignores: tests,
    rules: {
      'no-restricted-globals': [
        'error',
        ...['window', 'document', 'navigator', 'location', 'localStorage', 'process'],
      ],
    },
  },
  // The Next.js example and the benchmark install their own dependencies, so their types may be absent.
  { files: [...tests, 'examples/nextjs/**', 'bench/**'], ...tseslint.configs.disableTypeChecked },
  { files: tests, rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
