// Writes src/generated from proto/: the ts-proto codecs, and the file descriptors as a module.
import { execFileSync } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const bufCommand = createRequire(import.meta.url).resolve('@bufbuild/buf/bin/buf');

const buf = (...args) =>
  execFileSync(process.execPath, [bufCommand, ...args], {
    cwd: new URL('../..', import.meta.url),
    stdio: ['ignore', 'pipe', 'inherit'],
    maxBuffer: Infinity,
  });

buf('generate');

// Reflection and the JSON bridge rest on these, so the internal protos stay out.
const descriptors = buf('build', '--path', 'proto/redress/v1', '--as-file-descriptor-set', '--output', '-').toString(
  'base64',
);
writeFileSync(
  new URL('src/generated/descriptors.ts', import.meta.url),
  `// Generated from proto/. Do not edit.\nexport const descriptorsInBase64: string = '${descriptors}';\n`,
);
