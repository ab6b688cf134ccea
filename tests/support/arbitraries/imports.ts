import fc from 'fast-check';
import { among, answer, on, shape, some, text } from './basics.js';

const result = among('created', 'changed', 'unchanged', 'notImported');

export const calls = {
  importDefinitions: [
    shape(
      { content: fc.uint8Array() },
      {
        fileName: text,
        totalFollows: on,
        totalBytes: fc.maxSafeNat(),
        options: shape({}, { dryRun: on, overwrite: on, skipUnresolved: on }),
      },
    ),
    answer({ objects: some(shape({ kind: text, name: text, result, remarks: some(text) })) }),
  ],
};
