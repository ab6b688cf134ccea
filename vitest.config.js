import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The web app's own tsconfig leaves out its specs, which would then have no paths.
  tsconfig: 'tsconfig.base.json',
  resolve: { tsconfigPaths: true },
  test: {
    include: ['{apps,libs,tests}/**/*.spec.ts'],
    testTimeout: 120_000,
    hookTimeout: 120_000,
    expect: { poll: { timeout: 15_000 } },
    maxWorkers: 2,
  },
});
