import { readFile, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { gzip } from 'node:zlib';
import react from '@vitejs/plugin-react';
import { defineConfig } from 'vite';

/** The gateway sends these as they are, and so spends no time on compressing. */
const precompress = {
  name: 'precompress',
  async writeBundle({ dir }, bundle) {
    const files = Object.keys(bundle).filter((name) => /\.(js|css|svg)$/.test(name));
    const compress = async (file) => writeFile(`${file}.gz`, await promisify(gzip)(await readFile(file), { level: 9 }));
    await Promise.all(files.map((name) => compress(join(dir, name))));
  },
};

/**
 * The CSV libraries take Node's `Buffer` and web streams for granted. Their own browser builds each bring a copy of
 * Node's streams, which wait on timers and so all but stop in a tab that is not shown.
 */
const csvInBrowser = {
  name: 'csv-in-browser',
  transform: {
    filter: { id: /node_modules[\\/]csv-(parse|stringify)[\\/]/ },
    handler: (code) => `import { Buffer } from 'buffer';${code.replace(/^import .* from "node:stream\/web";/m, '')}`,
  },
};

const gateway = process.env.REDRESS_URL ?? 'http://127.0.0.1:8008';

export default defineConfig({
  plugins: [react(), csvInBrowser, precompress],
  optimizeDeps: { rolldownOptions: { plugins: [csvInBrowser] } },
  resolve: { tsconfigPaths: true },
  // The gateway puts a new nonce in its place for each visit.
  html: { cspNonce: '%NONCE%' },
  server: { proxy: { '^/(api/|redress\\.v1\\.)': { target: gateway, ws: true } } },
  build: {
    outDir: `../../${process.env.REDRESS_DIST || 'dist'}/web`,
    emptyOutDir: true,
    assetsInlineLimit: 0,
    reportCompressedSize: false,
    chunkSizeWarningLimit: 1000,
  },
});
