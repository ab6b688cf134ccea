import { builtinModules } from 'node:module';
import js from '@eslint/js';
import nx from '@nx/eslint-plugin';
import { defineConfig } from 'eslint/config';
import reactHooks from 'eslint-plugin-react-hooks';
import globals from 'globals';
import ts from 'typescript-eslint';

const tests = ['**/*.spec.ts', 'tests/**/*.ts'];
const layer = (name, ...below) => ({
  sourceTag: `layer:${name}`,
  onlyDependOnLibsWithTags: below.map((tag) => `layer:${tag}`),
});
const boundaries = (options) => ({
  '@nx/enforce-module-boundaries': [
    'error',
    {
      depConstraints: [
        layer('pure', 'pure'),
        layer('shared', 'pure', 'shared'),
        layer('server', 'pure', 'shared', 'server'),
        layer('app', 'pure', 'shared', 'server'),
        layer('browser', 'pure', 'shared'),
        layer('testing', 'pure', 'shared', 'server'),
        layer('tools', 'pure', 'shared', 'server', 'testing'),
      ],
      // Loaded on demand by the command line, so that it starts quickly.
      checkDynamicDependenciesExceptions: ['@redress/.*'],
      // A lib's own tests use the testing lib, which uses that lib.
      ignoredCircularDependencies: [['testing', 'store']],
      ...options,
    },
  ],
});

export default defineConfig(
  { ignores: ['dist', 'dist-*', '.nx', '.redress', 'libs/api/src/generated'] },
  js.configs.recommended,
  { languageOptions: { globals: globals.node }, plugins: { '@nx': nx }, rules: { eqeqeq: 'error' } },
  {
    files: ['**/*.{ts,tsx}'],
    ignores: tests,
    extends: [ts.configs.strictTypeChecked],
    languageOptions: { parserOptions: { project: './tsconfig.source.json' } },
    rules: {
      ...boundaries(),
      '@typescript-eslint/no-confusing-void-expression': ['error', { ignoreArrowShorthand: true }],
      '@typescript-eslint/no-extraneous-class': ['error', { allowWithDecorator: true }],
      // TypeORM declares its options as classes.
      '@typescript-eslint/no-unsafe-class-instance-assignment': 'off',
      '@typescript-eslint/no-unused-vars': ['error', { ignoreRestSiblings: true }],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
    },
  },
  {
    files: ['apps/web/**/*.{ts,tsx}'],
    ignores: tests,
    plugins: { 'react-hooks': reactHooks },
    languageOptions: { globals: globals.browser, parserOptions: { project: './apps/web/tsconfig.json' } },
    rules: {
      'react-hooks/rules-of-hooks': 'error',
      'react-hooks/exhaustive-deps': 'error',
      'no-restricted-imports': [
        'error',
        {
          paths: [
            ...builtinModules,
            '@redress/api',
            '@redress/client',
            '@redress/formats',
            { name: 'wouter', importNames: ['useSearch', 'useSearchParams'], message: 'Use ui/page-query.ts.' },
          ],
          patterns: ['node:*'],
        },
      ],
      'no-restricted-syntax': [
        'error',
        { selector: 'JSXAttribute[name.name="dangerouslySetInnerHTML"]', message: "Users' text stays text." },
      ],
    },
  },
  {
    // The browser runs these too.
    files: ['libs/{model,language,workflow,access,forms}/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-imports': ['error', { paths: builtinModules, patterns: ['node:*', '@nestjs/*', '@grpc/*', 'pg'] }],
      'no-restricted-globals': ['error', 'process', 'Buffer', 'fetch'],
    },
  },
  {
    // And this, with the package `buffer` in place of Node's module.
    files: ['libs/formats/src/data/**/*.ts'],
    ignores: tests,
    rules: {
      'no-restricted-imports': [
        'error',
        { paths: builtinModules.filter((name) => name !== 'buffer'), patterns: ['node:*'] },
      ],
      'no-restricted-globals': ['error', 'process', 'Buffer'],
    },
  },
  { files: tests, extends: [ts.configs.recommended], rules: boundaries({ allow: ['@redress/testing'] }) },
);
