import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';
import { layersRule } from './scripts/layers.mjs';

const tests = ['**/*.test.ts', '**/testing/**', 'tests/**'];

/** Imports go one way: demo -> backend -> elements/model, and demo -> elements -> elements/model. */
function forbidImports(files, ...patterns) {
  return { files, ignores: tests, rules: { 'no-restricted-imports': ['error', { patterns }] } };
}

const noDemo = { regex: '(^|/)demo/', message: 'Nothing imports the demo.' };
const serverSideOfElements = {
  regex: '^(\\.\\./)+elements/(?!model/(index|internal)\\.ts$)|^lit($|/)',
  message: 'The backend uses index.ts and internal.ts of elements/model, and nothing else of the elements.',
};

export default defineConfig(
  { ignores: ['dist', 'demo/playground/dist', 'demo/data'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: ['error', 'always', { null: 'ignore' }],
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }],
    },
  },
  {
    files: ['**/*.ts'],
    ignores: tests,
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-module-boundary-types': 'error',
      '@typescript-eslint/no-floating-promises': 'error',
      'no-eval': 'error',
      'no-new-func': 'error',
    },
  },
  { files: ['bench/browser/**/*.js'], languageOptions: { globals: { ...globals.browser, page: false, probe: false } } },
  {
    files: ['backend/**', 'elements/**'].map((folder) => `${folder}/*.ts`),
    ignores: tests,
    plugins: { comptex: { rules: { layers: layersRule } } },
    rules: { 'comptex/layers': 'error' },
  },
  forbidImports(['backend/**'], noDemo, serverSideOfElements),
  forbidImports(['backend/workflow/**'], noDemo, serverSideOfElements, {
    regex:
      '^(hono|@hono/|mongodb|ldapts|libsql|mingo|nodemailer)|/(mongo-|sqlite-|smtp|mailbox|ldap/|embedded/|open\\.ts)',
    message: 'The workflow knows no HTTP and no driver.',
  }),
  {
    files: ['backend/workflow/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-syntax': [
        'error',
        {
          selector: "CallExpression:matches([callee.name='header'], [callee.property.name='header'])",
          message: 'The workflow reads no header: http/ reads it, and passes a plain value.',
        },
      ],
    },
  },
  // What this layer cannot do with the public API, a site cannot either.
  forbidImports(['backend/original/*.ts'], {
    regex: '^\\.\\./(?!index\\.ts$|\\.\\./elements/model/index\\.ts$)',
    message: 'comptex/original uses only what the package exports: widen that.',
  }),
  forbidImports(['backend/original/*/*.ts'], {
    regex: '^\\.\\./\\.\\./(?!index\\.ts$|\\.\\./elements/model/index\\.ts$)',
    message: 'comptex/original uses only what the package exports: widen that.',
  }),
  forbidImports(['backend/check/**'], noDemo, {
    regex: '^(\\.\\./)+elements/(?!model/|template/lint(-labels)?\\.ts$)|^lit($|/)',
    message: 'The checker uses the model and the lint of templates, which need no DOM.',
  }),
  forbidImports(['elements/**'], noDemo, { regex: '(^|/)backend/|^node:', message: 'Elements run in the browser.' }),
  forbidImports(['elements/model/**'], {
    regex: '^(?!\\./|\\.\\./locales/)',
    message: 'The model imports only itself and the locales.',
  }),
  forbidImports(['demo/**'], {
    regex: '^(\\.\\./)+(backend|elements)/',
    message: "The demo uses only what the package exports: import 'comptex'.",
  }),
  forbidImports(['demo/playground/review/rules.ts'], {
    regex: '^(\\.\\./)+(backend/|elements/(?!model/|template/lint-labels\\.ts$))',
    message: 'The playground runs the same rules as the checker, and nothing else that is not exported.',
  }),
  {
    files: ['elements/model/**'],
    ignores: tests,
    rules: { 'no-restricted-globals': ['error', 'window', 'document', 'navigator', 'process', 'Buffer'] },
  },
);
