import { importResults } from '@redress/model';
import fc from 'fast-check';
import { among, answer, on, shape, some, text } from './basics.js';

const result = among(...importResults);
const kinds = ['schema', 'filter', 'escalation', 'activeLink', 'guide', 'menu', 'adminExtension', 'calendar', 'kept'];
const items = (...more) => some(shape({ name: text }, { kind: among(...kinds, ...more) }), 1);

export const calls = {
  importDefinitions: [
    shape(
      { content: fc.uint8Array() },
      {
        fileName: text,
        totalFollows: on,
        totalBytes: fc.maxSafeNat(),
        options: shape(
          {},
          { dryRun: on, overwrite: on, skipUnresolved: on, items: items(), serverNames: some(text, 1) },
        ),
      },
    ),
    answer({ objects: some(shape({ kind: text, name: text, result, remarks: some(text) }, { difference: text })) }),
  ],
  deleteKeptObject: [shape({ name: text }), answer()],
  exportDefinitions: [
    shape(
      {},
      { items: items('schemaDefinition', 'schemaView', 'mailTemplate'), format: among('def', 'yaml'), view: text },
    ),
    answer({ content: fc.uint8Array() }, { fileName: text }),
  ],
};
