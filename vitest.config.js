import { defineConfig } from 'vitest/config';

export default defineConfig({
  // The web app's own tsconfig leaves out its specs, which would then have no paths.
  tsconfig: 'tsconfig.base.json',
  resolve: { tsconfigPaths: true },
  test: {
    include: ['{apps,libs,tests}/**/*.spec.ts'],
    testTimeout: 300_000,
    hookTimeout: 300_000,
    expect: { poll: { timeout: 30_000 } },
    maxWorkers: 2,
  },
});
