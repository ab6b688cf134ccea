import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { readDefinitionFile } from '../definition-file.js';
import {
  field,
  fileText,
  filter,
  link,
  object,
  part,
  read,
  readBytes,
  readFilter,
  sampler,
  schema,
} from '../fixtures.js';
import { writeDefinitionFile } from './definition-file.js';

const write = (objects) => [...writeDefinitionFile(objects)].join('');
const again = (text) => write(readBytes(Buffer.from(text)));
const compact = (text) => text.replace(/^ +| +(?=:)/gm, '').replaceAll('\\', '|');
const rewritten = (...lines) => compact(write(read(lines)));

describe('a written file', () => {
  it('is the same whatever the order of the objects, and however often it is read and written', () => {
    const objects = read(sampler('Größe')).filter((it) => it.body?.source?.kind !== 'sql');
    const text = write(objects);
    expect(write(objects.toReversed())).toBe(text);
    expect(again(text)).toBe(text);
  });

  it.each([
    ['windows-1252', 'Größe'],
    ['Shift_JIS', '表示'],
  ])('counts in UTF-8 what came in %s, also in what is only retained or kept', (set, word) => {
    const lines = (length) => [
      filter(
        { 'object-prop': `2|20|4|${length}|${word}|90|4|${length * 2 + 1}|${word}|${word}|` },
        part('action', { 'set-field': `0|8|108|${length}|${word}|0|0|` }),
      ),
      object('container', { name: word, type: 5 }, part('reference', { value: `4|${length}|${word}|` })),
    ];
    const bytes = iconv.encode(fileText(`char-set: ${set}`, lines(iconv.encode(word, set).length)), set);
    expect(write(readBytes(bytes))).toBe(write(read('char-set: UTF-8', lines(Buffer.byteLength(word)))));
  });

  it('continues long values as servers do', () => {
    const long = `200|${'x'.repeat(200)}|`;
    const text = rewritten(
      schema({ 'help-text': 'h'.repeat(160) }, field(600, 4, { 'display-instance': `9|1|20|4|${long}` })),
      filter({}, part('action', { 'set-field': `0|8|101|4|${long}` })),
    );
    expect(text).toMatch(/help-text: h{152}\nhelp-text: h{8}\n/);
    expect(text).toMatch(/display-instance: 9\|1\|20\|4\|200\|x{139}&\ndisplay-instance: x{61}\|\n/);
    expect(text).toMatch(/set-field: 0\|8\|101\|4\|200\|x{140}\nset-field: 0\|x{60}\|\n/);
  });

  it('puts what is retained back where it was', () => {
    const text = rewritten(
      link(
        { 'actlink-mask': 2 ** 30 + 4, novelty: 'a' },
        part('action', { 'message-type': 0, 'message-num': 10000, 'message-pane': 1 }),
        part('action', { 'open-schema': 'Note', 'open-winmod': 4, 'open-input': '1|97|101|2|1|' }),
        part('else', { 'notify-mech': 0, 'notify-user': 'ann' }),
        part('gadget', { size: 2 }),
      ),
      object(
        'container',
        { name: 'Steps', type: 4 },
        part('reference', { type: 9, object: 'Odd' }),
        part('reference', { type: 3, object: 'Rule' }),
      ),
    );
    for (const expected of [
      ...[
        `actlink-mask: ${2 ** 30 + 4}\n`,
        'message-num: 10000\nmessage-pane: 1\n}',
        'open-winmod: 4\nopen-input: 1|97|101|2|1|\n',
      ],
      ...['notify-user: ann\nnotify-mech: 0\n', 'novelty: a\ngadget {\nsize: 2\n}\nend'],
      'reference {\ntype: 9\nobject: Odd\n}\nreference {\ntype: 3\n',
    ]) {
      expect(text).toContain(expected);
    }
  });

  it('lets an edit win over what was retained', () => {
    const note = part('action', { 'message-type': 0, 'message-num': 10000, 'message-pane': 1 });
    const { body } = readFilter(filter({ 'errhandler-opt': 0, 'errhandler-name': 'Old' }, note));
    const edited = { ...body, errorHandler: 'New', actions: [{ kind: 'log', file: 'a.log' }] };
    expect(readBytes(Buffer.from(write([{ kind: 'filter', body: edited }])))).toMatchObject([
      { body: { errorHandler: 'New', actions: edited.actions } },
    ]);
  });

  it('wraps objects in their application again, and keeps objects of one name apart', () => {
    const data = (text) => object('schema data', { 'schema-name': 'Ticket', data: text });
    const text = rewritten(
      filter({ name: 'Outside' }),
      object('application', { name: 'Desk' }, filter(), data('a'), schema()),
      data('b'),
    );
    expect(text.match(/^(begin .*|end|data: .*)$/gm).join()).toBe(
      'begin filter,end,begin application,begin schema,end,begin filter,end,begin schema data,data: a,end,end,' +
        'begin schema data,data: b,end',
    );
  });

  it('cannot be given other objects by the text of an action', () => {
    const source = '      dde-item: a\n   }\nend\nbegin admin ext';
    const body = { ...readFilter(filter()).body, actions: [{ kind: 'unsupported', description: 'DDE', source }] };
    expect(readBytes(Buffer.from(write([{ kind: 'filter', body }])))).toMatchObject([
      { body: { actions: [{ description: 'DDE' }] } },
    ]);
  });
});

const folder = process.env.REDRESS_TEST_EXPORTS;

it.skipIf(!folder)('real files lose no definition and no retained attribute when they are written', () => {
  const files = readdirSync(folder).filter((file) => file.endsWith('.def'));
  const byName = (objects) =>
    Object.fromEntries(objects.map((it) => [`${it.kind} ${(it.schema ?? it.body).name}`, it]));
  const expected = (key, value) => {
    if (key === 'location') return undefined;
    return key === 'fields' && value[0]?.id ? value.toSorted((a, b) => a.id - b.id) : value;
  };
  const withRetainedInAnyOrder = (key, value) => (key === 'retained' ? expect.arrayContaining(value) : value);

  expect(files.length).toBeGreaterThan(0);
  for (const file of files) {
    const objects = readDefinitionFile(readFileSync(join(folder, file)), file);
    const original = JSON.parse(JSON.stringify(byName(objects), expected), withRetainedInAnyOrder);
    expect(byName(readBytes(Buffer.from(write(objects)))), file).toMatchObject(original);
  }
});
