import { gzipSync } from 'node:zlib';
import { limits, Refusal } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import {
  fileText,
  filter,
  link,
  menu,
  object,
  part,
  read,
  readBytes,
  readFilter,
  refusalOf,
  sampler,
  schema,
} from './fixtures.js';

describe('a definition file', () => {
  it('lists its objects in order, also those within an application', () => {
    const objects = read(
      object('container', { name: 'Box', type: 3 }, part('reference', { type: 2 })),
      object('application', { name: 'Desk' }, link(), filter(), schema()),
      menu(),
      object('schema data', { 'schema-name': 'Ticket', data: '<a>' }),
      object('hologram', {}),
    );

    expect(objects.map(({ kind, body, omissions }) => (kind === 'kept' ? [body.name, ...omissions] : kind))).toEqual([
      ['container: Box', 'Packing lists have no effect here.'],
      ['application: Desk', 'Applications have no effect here.'],
      'activeLink',
      'filter',
      'schema',
      'menu',
      ['schema data: Ticket', 'Entries in a definition file have no effect here.'],
      ['hologram: ', 'Holograms have no effect here.'],
    ]);
    expect(objects.slice(0, 3).map(({ location }) => location.line)).toEqual([1, 8, 10]);
  });

  it('can be several files joined, and part of a larger buffer', () => {
    const one = fileText('char-set: UTF-8', 'export-timestamp: 60', '#', filter());
    expect(readBytes(new TextEncoder().encode(`junk${one}${one}junk`).subarray(4, -4))).toHaveLength(2);
  });

  it.each([
    [3, 'one two'],
    [4, 'one &two'],
  ])('of export version %i reads a final & as its version meant it', (version, helpText) => {
    expect(readFilter(filter({ 'export-version': version, 'help-text': ['one &', 'two'] })).body.helpText).toBe(
      helpText,
    );
  });

  it.each([
    ['', 'line 1: The file holds no definitions.'],
    ['\ufeffchar-set: UTF-8\n#\n', 'line 2: The file holds no definitions.'],
    ['<?xml version="1.0"?>\n<root/>', 'line 1: This is not a definition file: it holds XML'],
    ['#\nbegin record definition\nend\n', 'line 2: This is an Innovation Studio file'],
    ['SCHEMA "Ticket"\n', 'line 1: This is not a definition file: it holds entries'],
    ['Name,Town\nAnn,Oslo\n', 'line 1: This is not a definition file: it has "Name,Town"'],
    [Buffer.alloc(100), 'line 1: This is not a definition file: it holds a NUL'],
    [gzipSync('begin schema'), 'line 1: This is not a definition file: it is compressed'],
    ['begin escalation\n  name : a\0b\nend\n', 'line 2: The line holds a NUL character.'],
    ['begin schema\nfield {\n  id : 1\n', 'line 3: The file is cut short: the field that begins at line 2 has no end.'],
    ['begin schema\n  na', 'line 2: "na" makes no sense here. The file may be cut short.'],
    [
      'begin schema\nbegin filter\n',
      'line 2: "begin filter" comes before the end of the schema that begins at line 1.',
    ],
    ['begin schema\nfield {\nfield {\n', 'line 3: "field {" comes before the end of the field'],
    ['begin schema\nfield {\nend\n', 'line 3: "end" comes before the end of the field'],
    ['begin filter \n  name : Rule \nend \n', 'line 2: Spaces were added at the ends of lines'],
    ['begin schema\n}\nend\n', 'line 2: "}" makes no sense here.'],
    ['begin hologram\nend\n  name : x\nend\n', 'line 4: "end" makes no sense here.'],
  ])('is refused if it is foreign or broken (%#)', (content, text) => {
    const refusal = refusalOf(() => readBytes(Buffer.from(content)));
    expect(refusal).toMatchObject({ number: 402, message: expect.stringContaining(`File "test.def", ${text}`) });
  });

  it.each([
    ['file', () => new Uint8Array(limits.definitionFileBytes + 1)],
    ['line', () => Buffer.alloc(limits.requestBytes + 1, 'x')],
    ['help-text', () => Buffer.from(fileText(filter({ 'help-text': Array(17).fill('x'.repeat(1024 * 1024)) })))],
  ])('is refused if a %s is past its limit', (what, content) => {
    const message = expect.stringMatching(`The ${what} is l.* than the limit`);
    expect(refusalOf(() => readBytes(content()))).toMatchObject({ number: 9003, message });
  });
});

describe('a damaged file', () => {
  const text = fileText('char-set: UTF-8', sampler('Größe'));
  const sound = Buffer.from(text);
  const whole = readBytes(sound);

  /** The objects, or undefined after a refusal that names a line of the file. */
  function outcomeOf(bytes) {
    try {
      return readBytes(bytes);
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      expect([402, 403, 406, 407, 9003]).toContain(thrown.number);
      const line = Number(/^File "test\.def", line (\d+)[:,] [^\0]+\.$/.exec(thrown.message)?.[1]);
      expect(line).toBeGreaterThan(0);
      expect(line).toBeLessThanOrEqual(bytes.toString('latin1').split(/[\r\n]/).length);
      return undefined;
    }
  }

  it('is refused wherever it is cut, except between objects', () => {
    const accepted = [];
    for (let length = 0; length < sound.length; length++) {
      const objects = outcomeOf(sound.subarray(0, length));
      if (!objects) continue;
      expect(objects).toEqual(whole.slice(0, objects.length));
      accepted.push([objects.length, sound.toString('latin1', length - 4, length).trim()]);
    }
    expect(accepted).toEqual(
      [1, 2, 4, 5, 6, 7, 8, 9, 10].flatMap((count) => Array(2).fill([count, 'end'])).slice(0, -1),
    );
  });

  const piece = fc.oneof(
    fc.constantFrom('', '\\', '\n', '\r', '&', '\0', '\x01', '-', '}\n', 'end\n', '99999999999', '\xc3', '\xff'),
    fc.nat(110).map(String),
    fc.string({ unit: 'binary-ascii', maxLength: 3 }),
  );
  const edit = fc.tuple(fc.noBias(fc.nat(sound.length)), fc.constantFrom(0, 1, 1, 2, 40), piece);

  it.each([
    ['declared', sound],
    ['undeclared', Buffer.from(fileText(sampler('Größe')))],
    ['UTF-16', Buffer.from(text, 'utf16le')],
  ])('is read, with no NUL or half a character, or refused at a line: %s', (_, original) => {
    const seen = new Set();
    const property = fc.property(fc.array(edit, { minLength: 1, maxLength: 3 }), (edits) => {
      const mutated = edits.reduce(
        (bytes, [at, removed, added]) => bytes.slice(0, at) + added + bytes.slice(at + removed),
        original.toString('latin1'),
      );
      const objects = outcomeOf(Buffer.from(mutated, 'latin1'));
      seen.add(objects ? 'read' : 'refused');
      JSON.stringify(objects, (_key, value) => {
        if (typeof value === 'string' && (value.includes('\0') || !value.isWellFormed())) expect.fail(value);
        if (typeof value === 'number' && !Number.isFinite(value)) expect.fail(String(value));
        return value;
      });
    });
    fc.assert(property, { seed: 1995, numRuns: 1000 });
    expect(seen).toEqual(new Set(['read', 'refused']));
  });
});
