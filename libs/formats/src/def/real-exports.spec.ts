import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { readDefinitionFile } from './definition-file.js';

const folder = process.env.REDRESS_TEST_EXPORTS;

const bytesOf = (file) => readFileSync(join(folder, file));
const read = (file) => readDefinitionFile(bytesOf(file), file);
const nameOf = (object) => (object.schema ?? object.body).name;
const find = (file, name) => read(file).find((object) => nameOf(object) === name);

const value = (type, value) => ({ kind: 'value', value: { type, value } });
const field = (fieldId, source) => ({ kind: 'field', fieldId, source });

describe.skipIf(!folder)('files that real servers wrote', () => {
  const workflow = { filter: 1, activeLink: 1, escalation: 1, menu: 1 };
  const holdings = {
    'aptest.def': { schema: 1 },
    'aptest40.def': { schema: 1 },
    'aptest45.def': { schema: 1, filter: 1 },
    'aptest50.def': { schema: 3, ...workflow },
    'aptest51.def': { schema: 4, ...workflow, guide: 1 },
    'KTEST_FilehubArsAdapter_AttachmentForm.def': { schema: 1 },
    'RemedyRestAPI-demo-forms-and-menu.def': { schema: 2, menu: 1 },
    'SYSCOM_REST_TEST.def': { schema: 1 },
    'xm_foundation_8_1.def': { schema: 2, filter: 3, kept: 3 },
    'xm_incident_8_1.def': { schema: 1, filter: 15, kept: 4 },
  };

  it.each(Object.entries(holdings))('%s has its objects', (file, expected) => {
    const counts = {};
    for (const { kind } of read(file)) counts[kind] = (counts[kind] ?? 0) + 1;
    expect(counts).toEqual(expected);
  });

  it('all give the same definitions when saved again', () => {
    const files = readdirSync(folder).filter((file) => file.endsWith('.def'));
    expect(files.length).toBeGreaterThan(0);
    for (const file of files) {
      const contents = (bytes) => readDefinitionFile(bytes, file).map((object) => ({ ...object, location: undefined }));
      const original = contents(bytesOf(file));
      const text = bytesOf(file).toString();
      for (const saved of [
        Buffer.from(`\ufeff${text}`, 'utf16le'),
        Buffer.from(text.replaceAll('\r\n', '\n')),
        Buffer.from(text.replace(/\r\n|\r|\n/g, '\r\n')),
      ]) {
        expect(contents(saved), file).toEqual(original);
      }
    }
  });

  it('aptest45.def has a filter that gives a note when Status is Assigned', () => {
    const [{ schema, fields }, { body: filter, omissions }] = read('aptest45.def');

    expect(schema).toMatchObject({ name: 'ARSperl Test', nextFieldId: 536870915, views: [{ id: 536870912 }] });
    expect(fields.map(({ id }) => id)).toEqual([1, 2, 3, 4, 5, 6, 7, 8, 15, 536870913]);
    expect(fields[6]).toMatchObject({ option: 'required', default: value('selection', 0) });
    expect(fields[6].type.choices[1]).toEqual({ value: 1, label: 'Assigned' });
    expect(fields[7].type).toEqual({
      kind: 'character',
      maxLength: 128,
      menuStyle: 'overwrite',
      queryMatch: 'anywhere',
    });
    expect(fields[7].displays).toMatchObject([{ label: 'Short Description', hidden: false, bounds: [{ x: 990 }, {}] }]);
    expect(omissions).toEqual([]);
    expect(filter).toMatchObject({
      schemas: ['ARSperl Test'],
      operations: ['set', 'create'],
      qualification: { operator: '=', left: field(7, 'entry'), right: value('selection', 1) },
      actions: [{ kind: 'message', type: 'note', number: 10000, text: 'status is assigned' }],
    });
  });

  it('aptest50.def has a shared filter with an else branch', () => {
    const { body: filter, omissions } = find('aptest50.def', 'ARSperl Test-Filter1');

    expect(filter).toMatchObject({
      schemas: ['ARSperl Test', 'ARSperl Test2'],
      changeDiary: [{ user: 'jcmurphy', time: 1049214347 }],
      actions: [
        { kind: 'message' },
        {
          kind: 'notify',
          recipients: 'jcmurphy',
          mechanism: 'email',
          subject: 'emailsubjectline',
          text: 'notifytext',
          fields: [4, 3, 536870918, 536870929, 536870930, 536870931],
        },
      ],
      elseActions: [
        { assignments: [{ field: 4, value: value('character', 'jefftest') }] },
        { kind: 'runProcess', command: '@@:fooscript' },
      ],
    });
    expect(omissions).toEqual([]);
  });

  it('aptest50.def has an escalation, an active link and a query menu, with nothing left out', () => {
    expect(find('aptest50.def', 'ARSperl Test-escalation1').body).toMatchObject({
      schedule: { kind: 'calendar', monthDays: [3, 11, 19, 27], weekdays: [], hours: [7, 10, 13, 16], minute: 0 },
      qualification: { left: field(4, 'entry'), right: value('character', 'NOT-really') },
      actions: [
        { kind: 'directSql', sql: 'select * from all_tables' },
        { kind: 'notify', mechanism: 'default', mechanismField: 536870917, priority: 3 },
        { kind: 'notify', mechanism: 'notifier', priority: 4, subject: '', fields: [] },
        { kind: 'pushFields', schema: 'ARSperl Test' },
        { kind: 'setFields' },
      ],
      elseActions: [{ kind: 'runProcess', command: '@@:/a/command.pl' }],
    });
    expect(find('aptest50.def', 'ARSperl Test-alink1').body).toMatchObject({
      order: 2,
      groups: [0],
      executeOn: ['submit', 'display'],
      qualification: { left: field(4, 'entry') },
      actions: [{ kind: 'message', number: 12345 }],
      elseActions: [{ assignments: [{ field: 536870918, value: value('decimal', '1.23') }] }],
    });
    expect(find('aptest50.def', 'ARSperl Test-menu-search1').body).toMatchObject({
      refresh: 'open',
      source: {
        schema: 'ARSperl Test',
        labelFields: [3],
        valueField: 536870917,
        sortOnLabel: true,
        qualification: { left: field(4, 'entry'), right: field(123, 'current') },
      },
    });
    expect(read('aptest50.def').flatMap(({ body, omissions }) => (body ? omissions : []))).toEqual([]);
  });

  it('aptest51.def has a guide with labels, and the REST demo a list menu', () => {
    const { body } = find('aptest51.def', 'ARSperl Test-FilterGuide1');
    expect(body).toMatchObject({ type: 'filter', schemas: ['ARSperl Test'] });
    expect(body.steps.map(({ kind }) => kind)).toEqual(['member', 'label', 'member', 'label']);
    expect(body.steps[3].name).toBe('LABEL 2');

    const { items } = read('RemedyRestAPI-demo-forms-and-menu.def').find(({ kind }) => kind === 'menu').body.source;
    expect(items).toHaveLength(8);
    expect(items[0]).toEqual({ kind: 'value', label: 'Lettuce', value: 'Lettuce' });
  });

  it('aptest51.def has nearly every type of field', () => {
    const { schema, fields } = find('aptest51.def', 'ARSperl Test3');
    const named = (name) => fields.find((one) => one.name === name);

    expect(fields).toHaveLength(52);
    expect(new Set(fields.map(({ type }) => type.layout ?? type.kind)).size).toBe(19);
    expect(named('Character Field')).toMatchObject({ type: { pattern: '$ALNUM$' }, default: { keyword: 'USER' } });
    expect(named('Integer Field')).toMatchObject({ type: { min: -99, max: 9999 }, default: value('integer', 42) });
    expect(named('Decimal Number Field').type).toEqual({
      kind: 'decimal',
      min: '-10.99',
      max: '7777.77',
      precision: 2,
    });
    // The author set both defaults on the same day.
    const day = Math.floor(named('Date/Time Field').default.value.value / 86_400);
    expect(Math.abs(named('Date Field').default.value.value - day)).toBeLessThanOrEqual(1);
    expect(named('Currency Field')).toMatchObject({
      default: { value: { type: 'currency', amount: '10.24', code: 'EUR' } },
      type: { functional: [{ code: 'USD', precision: 2 }, { code: 'EUR' }], allowed: { length: 6 } },
    });
    expect(schema.views).toHaveLength(3);
    expect(schema.indexes.map(({ fields, unique }) => [fields.length, unique])).toEqual([
      [1, true],
      [3, false],
      [2, true],
    ]);
    expect(schema.listFields.map(({ separator }) => separator)).toEqual(['', '', '|---|', '', '']);
    expect(schema.sort.map(({ descending }) => descending)).toEqual([false, true, false, true]);
  });

  it('SYSCOM_REST_TEST.def counts lengths in bytes', () => {
    expect(read('SYSCOM_REST_TEST.def')[0].fields[1].type).toMatchObject({ maxLength: 254, lengthUnit: 'bytes' });
  });

  it('xm_foundation_8_1.def has a push and a chain of texts', () => {
    const [push] = find('xm_foundation_8_1.def', 'XM:ACT:PushEventOnDelete').body.actions;
    expect(push).toMatchObject({ schema: 'XM:Event Injection', noMatch: 'create', matches: 'nothing' });
    expect(push.assignments).toHaveLength(7);
    expect(push.assignments[6]).toEqual({ field: 8, value: field(8, 'current') });

    const { body: filter } = find('xm_foundation_8_1.def', 'XM:EI:EventInjectionError');
    expect(filter.operations).toEqual([]);
    const { operands } = filter.actions[0].assignments[0].value;
    expect(operands.map(({ keyword, kind }) => keyword ?? kind).join(' ')).toBe(
      'value ERRNO value ERRMSG value field value',
    );
  });

  it('xm_incident_8_1.def has look-ups, and one plug-in that cannot run', () => {
    const { assignments } = find('xm_incident_8_1.def', 'XM:ACT:SLM_GetFieldValues_000').body.actions[0];
    expect(assignments[0].value).toMatchObject({
      schema: 'HPD:Help Desk',
      take: field(7, 'entry'),
      qualification: { left: field(1000000161, 'entry'), right: field(536870913, 'current') },
      noMatch: 'null',
      multipleMatches: 'first',
    });
    expect(read('xm_incident_8_1.def').flatMap(({ kind, omissions }) => (kind === 'kept' ? [] : omissions))).toEqual([
      expect.stringContaining('(set fields with a plug-in)'),
    ]);
    expect(read('xm_incident_8_1.def').flatMap(({ body }) => body?.errorHandler ?? [])).toEqual([
      'XM:EI:EventInjectionError',
    ]);
  });
});
