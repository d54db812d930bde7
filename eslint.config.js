import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import tseslint from 'typescript-eslint';

const READING = ['common', 'native-shims', 'transport', 'logs', 'drive', 'sections'];
const DATA = ['common', 'logs', 'drive', 'sections', 'report'];
const MONITORING = ['health', 'history', 'news'];

/** Data flows one way. Each folder may import only from those named beside it; docs/architecture.md says why. */
const LAYERS = {
  'native-shims': [],
  common: [],
  logs: ['common'],
  transport: ['common', 'native-shims'],
  drive: ['common', 'native-shims', 'transport', 'logs'],
  sections: ['common', 'transport', 'logs', 'drive'],
  report: [...READING],
  formats: [...READING, 'report'],
  devices: [...READING, 'report', 'formats'],
  sources: [...READING, 'report', 'formats', 'devices'],
  health: [...DATA],
  diff: [...DATA],
  config: ['common', 'report', 'health'],
  history: [...DATA, 'health'],
  news: [...DATA, 'health'],
  monitor: [...DATA, ...MONITORING],
  output: [...DATA, ...MONITORING, 'monitor', 'diff'],
  cli: [
    ...READING,
    ...MONITORING,
    'report',
    'formats',
    'devices',
    'sources',
    'config',
    'monitor',
    'diff',
    'output',
  ],
};

/** These turn data into other data, and touch nothing. */
const PURE = ['logs', 'transport', 'sections', 'report', 'health', 'diff', 'news', 'output'];

function layerRule([layer, allowed]) {
  const forbidden = [...Object.keys(LAYERS), 'packaging'].filter(
    (other) => other !== layer && !allowed.includes(other),
  );
  const patterns = [
    [
      `^(\\.\\./)+(src/)?(${forbidden.join('|')})/`,
      `${layer} may import only from: ${allowed.join(', ') || 'itself'}.`,
    ],
    ...(layer === 'native-shims'
      ? []
      : [
          [
            '^koffi$|native-shims/(linux|windows|posix)',
            'Only native-shims knows koffi or an operating system.',
          ],
        ]),
    ...(PURE.includes(layer) ? [['^node:', `${layer} does no input or output.`]] : []),
  ];
  return {
    files: [layer === 'native-shims' ? 'native-shims/**' : `src/${layer}/**`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: patterns.map(([regex, message]) => ({ regex, message })) },
      ],
      // The rule above does not see import().
      'no-restricted-syntax': [
        'error',
        ...patterns.map(([regex, message]) => ({
          selector: `ImportExpression[source.value=/${regex.replaceAll('/', '\\x2f')}/]`,
          message,
        })),
      ],
    },
  };
}

export default defineConfig(
  { ignores: ['dist', 'build'] },
  js.configs.recommended,
  {
    languageOptions: { globals: globals.node },
    rules: {
      eqeqeq: 'error',
      'prefer-const': 'error',
      'no-unused-vars': ['error', { varsIgnorePattern: '^_', argsIgnorePattern: '^_' }],
    },
  },
  {
    files: ['src/**/*.ts', 'native-shims/**/*.ts'],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      'no-console': 'error',
      // A section's name must be a type parameter for its data and its view to be known to match.
      '@typescript-eslint/no-unnecessary-type-parameters': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
    },
  },
  Object.entries(LAYERS).map(layerRule),
);
