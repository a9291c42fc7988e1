import { defineConfig } from 'vitest/config';

export default defineConfig({
  test: {
    include: ['test/editor/browser/*.test.ts'],
    fileParallelism: false,
    reporters: 'verbose',
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 20_000, interval: 100 } },
  },
});
