import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { isAbsolute } from 'node:path';
import { defineConfig } from 'rolldown';

const isOurs = (id) => id.startsWith('.') || id.startsWith('@redress/') || id.includes('oxc-project') || isAbsolute(id);

// Each of these is hundreds of files, and finding and reading them was 40% of the CPU that a start took.
const bundled = /^(@nestjs\/|@bufbuild\/protobuf|(bullmq|ioredis|jose|prom-client|rxjs|typeorm|zod)(\/|$))/;

const { dependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
const packageOf = (id) => /^(@[^/]+\/)?[^/]*/.exec(id)[0];

/** What only a bundled package needs goes in with it, since `dist` might find another version of it. */
function isExternal(id, importer = '') {
  if (isOurs(id) || bundled.test(id)) return false;
  return !importer.includes('/node_modules/') || packageOf(id) in dependencies;
}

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
  external: isExternal,
  onLog(level, log, report) {
    // Nest and TypeORM look for many optional packages.
    if (log.code !== 'UNRESOLVED_IMPORT' || !log.id?.includes('/node_modules/')) report(level, log);
  },
  output: {
    dir: process.env.REDRESS_DIST || 'dist',
    cleanDir: true,
    sourcemap: true,
    keepNames: true,
    chunkFileNames: 'chunks/[name]-[hash].js',
  },
});
