import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import ts from 'typescript-eslint';

const PACKAGE = 'nestjs-ext-components';

/** The entry points that each folder may import. Those with `#` are the wire's plumbing, which widgets do without. */
const MAY_IMPORT = {
  'libs/direct': [],
  'libs/core': ['/direct', '#direct'],
  'libs/data': ['/direct', '#direct'],
  'libs/schematics': [],
  'libs/stores': [''],
  'libs/testing': ['', '#core'],
  'libs/widgets': ['', '/client', '/data'],
  'libs/autocrud': [
    '',
    '/client',
    '/data',
    '/direct',
    '/widgets',
    '/widgets/client',
    '#data',
    '#direct',
  ],
  apps: [
    '',
    '/autocrud',
    '/client',
    '/data',
    '/data/client',
    '/direct',
    '/stores',
    '/widgets',
    '/widgets/client',
  ],
};

const BROWSER_FILES = ['**/*.browser.ts', '**/*.client.ts', 'libs/*/src/client.ts'];

function importRules(entries, extra = []) {
  const allowed =
    entries.map((entry) => `${entry.startsWith('#') ? '' : PACKAGE}${entry}$`).join('|') || '(?!)';
  const patterns = [
    {
      regex: `^(?!${allowed})(${PACKAGE}|#)`,
      message: 'This folder may not depend on that library.',
    },
    { regex: '^\\..*/(src|libs|apps)/', message: `Import another library as ${PACKAGE}/<name>.` },
    ...extra,
  ];
  return { '@typescript-eslint/no-restricted-imports': ['error', { patterns }] };
}

const SERVER_ONLY = {
  regex: `^(node:|@nestjs/|#|${PACKAGE}(/autocrud|/direct|/data|/widgets)?$)|\\.(service|component|decorator|module)\\.js$`,
  allowTypeImports: true,
  message: 'Browser code may import only types from the server.',
};
const BROWSER_ONLY = {
  regex: `\\.(browser|client)\\.js$|^${PACKAGE}.*/client$`,
  allowTypeImports: true,
  message: 'Server code may import only types from the browser.',
};

export default defineConfig(
  { ignores: ['dist', 'coverage'] },
  js.configs.recommended,
  { languageOptions: { globals: { ...globals.node, ...globals.browser } } },
  {
    files: ['{libs,apps}/**/*.ts'],
    ignores: ['**/*.spec.ts'],
    extends: [ts.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  ...Object.entries(MAY_IMPORT).flatMap(([folder, entries]) => [
    {
      files: [`${folder}/**/*.ts`],
      ignores: ['**/*.spec.ts'],
      rules: importRules(entries, [BROWSER_ONLY]),
    },
    {
      files: BROWSER_FILES.map((pattern) => [`${folder}/**`, pattern]),
      rules: importRules(entries, [SERVER_ONLY]),
    },
  ]),
  {
    files: ['test/**/*.ts', '**/*.spec.ts'],
    extends: [ts.configs.recommended],
    rules: {
      '@typescript-eslint/no-explicit-any': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }],
    },
  },
);
