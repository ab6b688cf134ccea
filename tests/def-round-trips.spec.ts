import { readDefinitionFile, writeDefinitionFile } from '@redress/formats';
import { Refusal } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { among } from './support/arbitraries/basics.js';
import { defObjects } from './support/arbitraries/def-objects.js';

const write = (objects) => [...writeDefinitionFile(objects)].join('');
const read = (bytes) => readDefinitionFile(Buffer.from(bytes), 'made.def');

/** Without what reading adds: places, remarks, and the attributes that only a Remedy server needs. */
const meaningOf = (object) =>
  JSON.parse(
    JSON.stringify(object, (key, value) => (['location', 'omissions', 'retained'].includes(key) ? undefined : value)),
  );

describe('a .def file', () => {
  it.each(Object.entries(defObjects))('gives back any %s, and the same text again', (_, arbitrary) => {
    const property = fc.property(arbitrary, (object) => {
      const text = write([object]);
      const objects = read(text);
      expect(objects.map(meaningOf)).toEqual([meaningOf(object)]);
      expect(write(objects)).toBe(text);
    });
    fc.assert(property, { seed: 1995, numRuns: 100 });
  });

  it('that is mutated is refused at a line, or is read as something that survives an export', () => {
    const piece = among(
      '',
      '\\',
      '\n',
      '\r',
      '&',
      '\0',
      '\x01',
      '-',
      '}\n',
      'end\n',
      '99999999999',
      '\xc3',
      '0',
      '1',
      '4',
      '99',
    );
    const edits = fc.array(fc.tuple(fc.noBias(fc.nat()), among(0, 1, 1, 2, 40), piece), { minLength: 1, maxLength: 2 });
    const seen = new Set();
    const property = fc.property(fc.oneof(...Object.values(defObjects)), edits, (object, changes) => {
      const mutated = changes.reduce(
        (bytes, [at, removed, added]) =>
          bytes.slice(0, at % bytes.length) + added + bytes.slice((at % bytes.length) + removed),
        Buffer.from(write([object])).toString('latin1'),
      );
      let objects;
      try {
        objects = read(Buffer.from(mutated, 'latin1'));
      } catch (thrown) {
        expect(thrown).toBeInstanceOf(Refusal);
        expect(thrown.message).toMatch(/^File "made.def", line \d+/);
        return void seen.add('refused');
      }
      seen.add('read');
      const text = write(objects);
      expect(write(read(text))).toBe(text);
    });
    fc.assert(property, { seed: 1995, numRuns: 600 });
    expect(seen).toEqual(new Set(['read', 'refused']));
  });
});
