import fc from 'fast-check';
import { expect, it } from 'vitest';
import { mboxPieces } from './mbox-format.js';

const separator = 'From ann@example.com Mon Jan  5 09:00:00 2026\n';
const line = fc.constantFrom(
  '\n',
  '\r\n',
  'text\n',
  '\xe9\0\n',
  separator,
  `>${separator}`,
  '>>From x\n',
  `${'x'.repeat(1500)}${separator}`,
);

it('gives back the messages of an mbox, wherever its chunks end', () =>
  fc.assert(
    fc.asyncProperty(
      fc.array(fc.array(line), { maxLength: 4 }),
      fc.integer({ min: 1, max: 2000 }),
      async (bodies, size) => {
        const mbox = bodies
          .map((lines) => `${separator}${lines.map((it) => it.replace(/^>*From /, '>$&')).join('')}\n`)
          .join('');
        const messages = [];
        for await (const { isFirst, text } of mboxPieces(mbox.match(new RegExp(`[^]{1,${size}}`, 'g')) ?? [])) {
          messages.push((isFirst ? '' : messages.pop()) + text);
        }
        expect(messages).toEqual(bodies.map((lines) => separator + lines.join('')));
      },
    ),
    { seed: 7, numRuns: 200 },
  ));
