import { isAbsolute } from 'node:path';
import { defineConfig } from 'rolldown';

const isOurs = (id) => id.startsWith('.') || id.startsWith('@redress/') || id.includes('oxc-project') || isAbsolute(id);

export default defineConfig({
  input: {
    cli: './apps/cli/src/main.ts',
    'entry-server': './apps/entry-server/src/main.ts',
    'admin-server': './apps/admin-server/src/main.ts',
    gateway: './apps/gateway/src/main.ts',
  },
  platform: 'node',
  tsconfig: './tsconfig.json',
  external: (id) => !isOurs(id),
  output: { dir: 'dist', cleanDir: true, sourcemap: true, keepNames: true, chunkFileNames: 'chunks/[name]-[hash].js' },
});
