import { readdirSync, readFileSync } from 'node:fs';
import { readYamlFiles, writeYaml } from '@redress/formats';
import { Catalog, Refusal } from '@redress/model';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { among, int, shape, some, text } from './support/arbitraries/basics.js';
import { described } from './support/arbitraries/definitions.js';
import { calls as peerCalls } from './support/arbitraries/peers.js';
import { calls as schemaCalls } from './support/arbitraries/schemas.js';
import { calls as workflowCalls } from './support/arbitraries/workflow.js';

const groups = new Map([[7000, { id: 7000, names: ['Support'], type: 'change' }]]);
const context = { catalog: new Catalog(), groups };
const read = (content) => readYamlFiles([{ name: 'a.yaml', content: Buffer.from(content) }], context);
const write = (objects) =>
  writeYaml(objects, context)
    .map((file) => file.text)
    .join('');

/** As the database would keep it, with the times that belong in a file. */
const stored = (data) =>
  JSON.parse(JSON.stringify(data), (_key, value) => {
    if (value?.fileTime === undefined) return value;
    const { fileTime, ...rest } = value;
    return { ...rest, modifiedTime: fileTime };
  });
const contentOf = (object) => stored({ ...object, location: undefined, omissions: undefined, saysHistory: undefined });

const answerOf = (calls, key) => calls[`get${key[0].toUpperCase()}${key.slice(1)}`][1].map((answer) => answer[key]);
const named = (kind, bodies = answerOf(workflowCalls, kind)) => bodies.map((body) => ({ kind, body }));
const fieldId = fc.oneof(fc.integer({ min: 1, max: 16 }), fc.integer({ min: 1 }));
const fields = fc.uniqueArray(
  fc.tuple(answerOf(schemaCalls, 'field'), fieldId).map(([field, id]) => ({ ...field, id })),
  { selector: ({ id }) => id, maxLength: 5 },
);
const schemas = fc
  .tuple(answerOf(schemaCalls, 'schema'), fields)
  .map(([schema, all]) => ({ kind: 'schema', schema, fields: all.toSorted((a, b) => a.id - b.id) }));

const peers = answerOf(peerCalls, 'peer').map((peer) => ({ ...peer, hasSecret: undefined, hasClientKey: undefined }));
// A stored return map has its targets by id.
const mappings = answerOf(peerCalls, 'mapping').filter(({ returnMap: { rules = [] } }) =>
  rules.every(({ target }) => typeof target === 'number'),
);

it.each([
  ['schema', schemas],
  ...['filter', 'escalation', 'activeLink', 'guide', 'menu', 'calendar', 'adminExtension'].map((kind) => [
    kind,
    named(kind),
  ]),
  ['peer', named('peer', peers)],
  ['mapping', named('mapping', mappings)],
  ['kept object', named('kept', shape({ ...described, objectKind: text, source: text }))],
])('loses nothing of a generated %s', (_kind, objects) => {
  fc.assert(
    fc.property(
      objects.map((it) => JSON.parse(JSON.stringify(it))),
      (object) => {
        const written = write([object]);
        const again = read(written);
        expect(again.map(contentOf)).toEqual([stored(object)]);
        expect(write(again)).toBe(written);
      },
    ),
    { seed: 9110, numRuns: 60, endOnFailure: true },
  );
});

it('keeps any text, whatever YAML would make of it', () => {
  const awkward = among(
    ...' \n\t\r\'"#:-|>&*!%@`[]{},?\\$=~0.',
    '---',
    '...',
    'null',
    'true',
    '1e3',
    '0x1',
    '\u0085',
    '\u00a0',
  );
  const words = fc.array(fc.oneof(awkward, among('a')), { maxLength: 6 }).map((parts) => parts.join(''));
  const [{ body: base }] = read('menu: M\nitems: []\n');
  fc.assert(
    fc.property(words, words, (label, value) => {
      const items = [label, value].map((each) => ({ kind: 'value', label, value: each }));
      const body = { ...base, name: label, helpText: value, source: { kind: 'list', items } };
      const written = write([{ kind: 'menu', body }]);
      expect(read(`${written}---\nmenu: Next one\nitems: []\n`)[0].body).toEqual(body);
    }),
    { seed: 9110, numRuns: 1000, endOnFailure: true },
  );
});

const folder = new URL('../examples/tickets/', import.meta.url);
const example = readdirSync(folder)
  .map((name) => `---\n${readFileSync(new URL(name, folder), 'utf8')}`)
  .join('');

it('reads a mutated file or says where its faults are, and never fails in another way', () => {
  const splinter = fc.oneof(
    among('', '', '\n', '  ', '- ', ': ', '[', '{', '"', "'", '&a ', '*a', '!', '---\n', '|', '? ', '$'),
    text,
  );
  const mutations = some(fc.tuple(fc.nat(), fc.nat(12), splinter), 1);
  const generated = fc.oneof(schemas, named('filter'), named('activeLink')).map((it) => write([stored(it)]));
  let refused = 0;
  fc.assert(
    fc.property(
      fc.oneof(among(example), generated),
      mutations,
      fc.option(int, { freq: 2 }),
      (original, changes, cut) => {
        let mutated = original;
        for (const [place, length, inserted] of changes) {
          const at = place % (mutated.length + 1);
          mutated = mutated.slice(0, at) + inserted + mutated.slice(at + length);
        }
        try {
          read(Buffer.from(mutated).subarray(0, cut === null ? undefined : Math.abs(cut) % mutated.length));
        } catch (thrown) {
          if (!(thrown instanceof Refusal)) throw thrown;
          for (const message of thrown.messages.slice(0, 200))
            expect(message.text).toMatch(/^a\.yaml, line \d+, column \d+: /);
          refused++;
        }
      },
    ),
    { seed: 9110, numRuns: 400, endOnFailure: true },
  );
  expect(refused).toBeGreaterThan(200);
});
