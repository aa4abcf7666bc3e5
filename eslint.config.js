import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import tseslint from 'typescript-eslint';

/** The folders of src, top layer first. A folder imports only from the rows after its own. */
const layers = [
  ['cli'],
  ['rpc'],
  ['http'],
  ['tls'],
  ['network'],
  ['engine'],
  ['datastream'],
  ['io', 'values'],
  ['core'],
];

const layerRules = layers.flatMap((row, depth) =>
  row.map((folder) => {
    const above = layers
      .slice(0, depth + 1)
      .flat()
      .filter((other) => other !== folder);
    const patterns = above.map((other) => ({
      regex: `^(\\.\\./)+${other}/`,
      message: 'Imports point down the layers.',
    }));
    return { files: [`src/${folder}/**`], rules: { 'no-restricted-imports': ['error', { patterns }] } };
  }),
);

/** What fake timers replace, or a DOM has in another form. */
const FAKEABLE = ['setTimeout', 'setInterval', 'setImmediate', 'queueMicrotask', 'performance'];
const USE_EVENT_LOOP = 'Use src/core/event-loop.ts.';

export default defineConfig(
  { ignores: ['api', 'dist', 'build', 'prebuilds', '.cache'] },
  js.configs.recommended,
  tseslint.configs.strictTypeChecked,
  {
    languageOptions: { parserOptions: { project: './tsconfig.check.json', tsconfigRootDir: import.meta.dirname } },
    rules: {
      '@typescript-eslint/no-confusing-void-expression': [
        'error',
        { ignoreArrowShorthand: true, ignoreVoidReturningFunctions: true },
      ],
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  { files: ['src/**'], rules: { '@typescript-eslint/explicit-module-boundary-types': 'error' } },
  {
    files: ['src/**'],
    ignores: ['src/core/event-loop.ts'],
    rules: { 'no-restricted-globals': ['error', ...FAKEABLE.map((name) => ({ name, message: USE_EVENT_LOOP }))] },
  },
  layerRules,
  { files: ['**/*.{js,cjs}'], extends: [tseslint.configs.disableTypeChecked], rules: { 'no-undef': 'off' } },
);
