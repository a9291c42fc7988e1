import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import globals from 'globals';
import typescript from 'typescript-eslint';

export default defineConfig(
  { ignores: ['dist', '.cache', '**/*.generated.ts', 'media/samples', 'test/**/fixtures'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { languageOptions: { globals: globals.node } },
  { files: ['test/**', 'scripts/**'], languageOptions: { globals: globals.browser } },
  {
    // The extension host and dependency-cruiser load these with require.
    files: ['test/editor/host/**', '.dependency-cruiser.cjs'],
    languageOptions: { globals: globals.mocha },
    rules: { '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.{ts,tsx}'],
    ignores: ['src/**/assembly/**'],
    extends: [typescript.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      // Numeric loops index typed arrays within bounds that the compiler cannot see.
      '@typescript-eslint/no-non-null-assertion': 'off',
      '@typescript-eslint/restrict-template-expressions': ['error', { allowNumber: true }],
      // `return hint(…)` is how a command stops with a message.
      '@typescript-eslint/no-confusing-void-expression': 'off',
    },
  },
);
