import fc from 'fast-check';
import { expect, it } from 'vitest';
import { ThreadTokens, withoutTokens } from './threads.js';

const tokens = new ThreadTokens('the secret of this install');
const entry = fc.record(
  { schemaId: fc.nat(), entryId: fc.string({ unit: 'grapheme', maxLength: 15 }) },
  { noNullPrototype: true },
);

it('finds the entry of a token in an id or a text, in either case', () => {
  fc.assert(
    fc.property(entry, (named) => {
      const token = tokens.of(named);
      expect(tokens.in(`<1.${token}@example.org> and [${token.toUpperCase()}]`)).toEqual([named, named]);
      expect(tokens.in(withoutTokens(`[${token}]`))).toEqual([]);
    }),
    { seed: 25 },
  );
});

it("takes no token that is changed, cut or another install's, and shows no entry id", () => {
  const named = { schemaId: 7, entryId: 'HD000031' };
  const token = tokens.of(named);
  for (let at = 4; at < token.length; at++) {
    expect(tokens.in(token.slice(0, at) + (token[at] === '0' ? '1' : '0') + token.slice(at + 1))).toEqual([]);
    expect(tokens.in(token.slice(0, at))).toEqual([]);
  }
  expect(new ThreadTokens('the secret of another').in(token)).toEqual([]);
  expect(token).not.toContain(Buffer.from('HD00').toString('hex'));
});
