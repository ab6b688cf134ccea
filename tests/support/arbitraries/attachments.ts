import fc from 'fast-check';
import { answer, shape, text } from './basics.js';
import { attachment } from './values.js';

const content = fc.uint8Array({ maxLength: 20 });

export const calls = {
  uploadAttachment: [shape({ content }, { name: text, totalBytes: fc.maxSafeNat() }), answer({ attachment })],
  downloadAttachment: [
    shape({ schema: text, entryId: text, field: text }),
    fc.oneof(answer({ content }), answer({ content, attachment })),
  ],
};
