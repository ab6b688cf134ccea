import { existsSync, readdirSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { defineConfig } from 'rolldown';

const isOurs = (id) => id.startsWith('.') || id.startsWith('@redress/') || id.includes('oxc-project') || isAbsolute(id);

// `NAME.js` runs an app. `services/NAME.js` only defines it, for `redress start --single-process`.
const inputs = [
  ...readdirSync('apps').flatMap((app) => [
    [app, `./apps/${app}/src/main.ts`],
    [`services/${app}`, `./apps/${app}/src/service.ts`],
  ]),
  ['bench/main', './tools/bench/main.ts'],
  ['bench/floor', './tools/bench/floor.ts'],
];

export default defineConfig({
  input: Object.fromEntries(inputs.filter(([, file]) => existsSync(file))),
  platform: 'node',
  tsconfig: './tsconfig.json',
  external: (id) => !isOurs(id),
  output: {
    dir: process.env.REDRESS_DIST || 'dist',
    cleanDir: true,
    sourcemap: true,
    keepNames: true,
    chunkFileNames: 'chunks/[name]-[hash].js',
  },
});
