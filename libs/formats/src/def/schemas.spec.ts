import { describe, expect, it } from 'vitest';
import { coreFields, counted, field, object, part, read, readSchema, refusalOf, schema } from './fixtures.js';

const fieldOf = (datatype, settings, header = []) =>
  readSchema(header, schema({}, field(600, datatype, settings))).fields[0];

describe('a schema', () => {
  it('has its settings, and retains the rest in order', () => {
    const bundled = readSchema(
      '# A comment',
      schema(
        {
          novelty: ['one', 'two'],
          owner: 'ann',
          'last-changed': 'bob',
          timestamp: 1000,
          permission: ['0|2', '-20|1', '5|0', '11'],
          'schema-admin': ['10 11 ', '12'],
          index: ['2|2 7|1', '1|8|0|0'],
          'get-list-flds': ['2|8|20|3|¦|¦|', '2|10|0|'],
          'sort-list': '2|7|1|3|2',
          'help-text': ['Two \x01li', 'nes &'],
          'change-diary': ['60\x04ann\x04fir', 'st\x01note\x0390\x04bob\x04second\x03'],
          'next-field-id': 536870999,
          'object-prop': ['1|600', '06|4|0||'],
          'arch-from': '',
        },
        part('gadget', { size: 3 }),
      ),
    );

    expect(bundled).toMatchObject({ location: { file: 'test.def', line: 2 }, omissions: [] });
    expect(bundled.schema).toEqual({
      shape: { kind: 'regular' },
      name: 'Ticket',
      owner: 'ann',
      lastChangedBy: 'bob',
      modifiedTime: 1000,
      helpText: 'Two \nlines &',
      changeDiary: [
        { time: 60, user: 'ann', text: 'first\nnote' },
        { time: 90, user: 'bob', text: 'second' },
      ],
      permissions: [
        { group: 0, hidden: true },
        { group: -20, hidden: false },
        { group: 11, hidden: false },
      ],
      subadministratorGroups: [10, 11, 12],
      indexes: [
        { fields: [2, 7], unique: true },
        { fields: [8], unique: false },
      ],
      listFields: [
        { field: 8, width: 20, separator: '|\\|' },
        { field: 2, width: 10, separator: '' },
      ],
      sort: [
        { field: 7, descending: false },
        { field: 3, descending: true },
      ],
      views: [],
      history: true,
      nextFieldId: 536870999,
      retained: [
        { label: 'export-version', value: '12' },
        { label: 'novelty', value: 'one' },
        { label: 'novelty', value: 'two' },
        { label: 'object-prop', value: '1\\60006\\4\\0\\\\' },
        { label: 'arch-from', value: '' },
        { label: 'gadget {', value: '   size           : 3' },
      ],
    });
  });

  it.each([
    [undefined, 600, 536870912],
    [536870912, 536870950, 536870951],
    [536870912, 2147483647, 2147483647],
  ])('with next field id %s and field %s goes on from %s', (given, id, expected) => {
    expect(readSchema(schema({ 'next-field-id': given }, field(id, 2))).schema.nextFieldId).toBe(expected);
  });

  it('has views', () => {
    const view = part('vui ', { id: 9, name: 'Main', label: 'All', 'vui-type': 1, 'display-prop': ['1|16', '1|6|1|'] });
    expect(readSchema(schema({}, view)).schema.views).toEqual([
      {
        id: 9,
        name: 'Main',
        label: 'All',
        properties: [{ id: 161, dataType: 6, value: 1 }],
        retained: [{ label: 'vui-type', value: '1' }],
      },
    ]);
  });

  it('says which of its parts have no effect', () => {
    const settings = { archive: '1|2|0', audit: '0|0|0|', 'add-permission': '0|1' };
    expect(readSchema(schema(settings)).omissions).toEqual([
      'Its archive settings have no effect.',
      'What it adds as an overlay, such as permissions, indexes or schemas, has no effect.',
    ]);
  });

  it.each([
    [schema({ 'schema-type': 3 }), expect.stringContaining('table of another database')],
    [schema({ 'schema-type': 5 }), expect.stringContaining('plug-in')],
    [schema({ 'schema-type': 9 }), 'It has schema type 9, which is not supported.'],
    [schema({}, field(600, 8)), 'It has a field of data type 8, which is not supported.'],
    [schema({}, field(600, 4, { pattern: '$-150$' })), expect.stringContaining('pattern is keyword 150')],
    [schema({}, field(600, 6, { 'enum-qry-schema': 'Other' })), expect.stringContaining('come from a search')],
  ])('is only kept if it cannot be represented (%#)', (lines, reason) => {
    expect(read(lines)).toMatchObject([{ kind: 'kept', body: { name: 'schema: Ticket' }, omissions: [reason] }]);
  });

  it.each([
    [schema({ 'num-fields': 10 }), 403, 'line 4, schema "Ticket": The num-fields is 10, but the schema has 9.'],
    [schema({ 'num-vuis': 1 }), 403, 'The num-vuis is 1, but the schema has 0.'],
    [schema({ index: '3|2 7|0' }), 403, 'The index announces 3 fields, but has 2.'],
    [
      object('schema', { name: 'T' }, coreFields().slice(2)),
      406,
      'line 1, schema "T": The schema lacks core fields 1, 2',
    ],
    [schema({}, field(600, 2), field(600, 4)), 407, 'line 11, schema "Ticket": A second field has the id 600.'],
    [schema({}, part('vui', { id: 9 }), part('vui', { id: 9 })), 407, 'A second vui has the id 9.'],
    [schema({ name: undefined }), 402, 'line 1: The schema has no name.'],
    [schema({ owner: ['a', 'b'] }), 402, 'line 5, schema "Ticket": The schema has a second owner.'],
    [schema({ 'sort-list': '2|7|1|' }), 402, 'The sort-list ends too soon.'],
    [schema({ 'sort-list': '1|7|1|3|2|' }), 402, 'The sort-list goes on after its end'],
    [schema({ 'change-diary': 'no diary' }), 402, 'line 4, schema "Ticket": The change diary is damaged.'],
  ])('is refused if it is damaged (%#)', (lines, number, text) => {
    expect(refusalOf(() => read(lines))).toMatchObject({ number, message: expect.stringContaining(text) });
  });
});

describe('a field', () => {
  it('has its settings, and retains the rest', () => {
    const settings = { option: 1, 'create-mode': 1, permission: ['0|1', '-7|2', '3|0'], fieldtype: 1, owner: 'ann' };
    expect(fieldOf(7, settings)).toEqual({
      id: 600,
      name: 'F600',
      type: { kind: 'time' },
      option: 'required',
      createMode: 'open',
      permissions: [
        { group: 0, access: 'view' },
        { group: -7, access: 'change' },
      ],
      displays: [],
      helpText: '',
      owner: 'ann',
      lastChangedBy: '',
      modifiedTime: 0,
      changeDiary: [],
      retained: [{ label: 'fieldtype', value: '1' }],
    });
  });

  const choices = (...pairs) => ({ kind: 'selection', choices: pairs.map(([value, label]) => ({ value, label })) });

  it.each([
    [2, { 'range-low': -5, 'range-high': 0 }, { kind: 'integer', min: -5, max: 0 }],
    [
      3,
      { 'range-low': '-1.250000', 'range-high': '1.5e+20', precision: -1 },
      { kind: 'real', min: -1.25, max: 1.5e20 },
    ],
    [10, { 'range-low': '.5', 'range-high': '1E+3' }, { kind: 'decimal', min: '0.5', max: '1000' }],
    [10, { 'range-high': '9'.repeat(28), precision: 0 }, { kind: 'decimal', max: '9'.repeat(28), precision: 0 }],
    [4, { maxlength: 0, 'fulltext-optns': 0, pattern: '' }, { kind: 'character' }],
    [4, { maxlength: 9, pattern: '$-101$' }, { kind: 'character', maxLength: 9, pattern: '$DIGIT$' }],
    [4, { pattern: ['[A-', 'Z]%'], 'char-menu': 'Towns' }, { kind: 'character', pattern: '[A-Z]%', menu: 'Towns' }],
    [4, { 'menu-style': 1, 'qbe-match-op': 2 }, { kind: 'character', menuStyle: 'append', queryMatch: 'leading' }],
    [5, { 'fulltext-optns': 1 }, { kind: 'diary', fullText: true }],
    [6, { 'enum-value': ['Low', ' High&'] }, choices([0, 'Low'], [1, ' High&'])],
    [6, { 'enum-value-num': ['10|In|Out', '5|Low'] }, choices([10, 'In\\Out'], [5, 'Low'])],
    [11, { maxsize: 4096 }, { kind: 'attachment', maxBytes: 4096 }],
    [11, { maxsize: 0 }, { kind: 'attachment' }],
    [12, {}, { kind: 'currency' }],
    [13, {}, { kind: 'date' }],
    [14, {}, { kind: 'timeOfDay' }],
    [31, {}, { kind: 'layout', layout: 'trim' }],
    [36, {}, { kind: 'layout', layout: 'pageHolder' }],
    [43, {}, { kind: 'layout', layout: 'display' }],
  ])('of data type %i has its limits (%#)', (datatype, settings, type) => {
    const { type: found, retained } = fieldOf(datatype, settings);
    expect(found).toStrictEqual(type);
    expect(retained).toEqual([]);
  });

  it.each([
    [12, { default: '12|1|' }],
    [4, { 'menu-style': '0', 'fulltext-optns': '3' }],
    [4, { default: '$--1$' }],
  ])('of data type %i retains what its type has no place for', (datatype, settings) => {
    const found = fieldOf(datatype, settings);
    expect(found.retained.map(({ label }) => label)).toEqual(Object.keys(settings));
    expect(found.default).toBeUndefined();
  });

  it.each([
    [[], 0, undefined],
    ['char-set: windows-1252', 0, undefined],
    ['char-set: UTF-8', 1, undefined],
    ['char-set: UTF-8', 0, 'bytes'],
    ['char-set: Shift_JIS', undefined, 'bytes'],
  ])('under %j with length units %s counts %s', (header, units, lengthUnit) => {
    const { type } = fieldOf(4, { maxlength: 9, 'length-units': units }, header);
    expect(type).toEqual({ kind: 'character', maxLength: 9, lengthUnit });
  });

  it.each([
    [2, '-4', 'integer', -4],
    [3, '2.500000', 'real', 2.5],
    [10, '2.50', 'decimal', '2.50'],
    [4, ' by $-1$ ', 'character', ' by $-1$ '],
    [5, 'Opened', 'character', 'Opened'],
    [7, '86400', 'time', 86400],
    [13, '2451545', 'date', Date.UTC(2000, 0, 1) / 86_400_000],
    [14, '3600', 'timeOfDay', 3600],
  ])('of data type %i reads the default %j', (datatype, text, type, value) => {
    expect(fieldOf(datatype, { default: text }).default).toEqual({ kind: 'value', value: { type, value } });
  });

  it('can default to a keyword, but the entry id has a prefix', () => {
    const changes = { 1: { default: '$-1$' }, 2: { default: '$-1$' }, 4: { default: '$-77$' }, 7: { default: 1 } };
    const { fields, omissions } = readSchema(object('schema', { name: 'Ticket' }, coreFields(changes)));

    expect([1, 2, 4, 7].map((id) => fields.find((one) => one.id === id).default)).toEqual([
      { kind: 'value', value: { type: 'character', value: '$-1$' } },
      { kind: 'keyword', keyword: 'USER' },
      undefined,
      { kind: 'value', value: { type: 'selection', value: 1 } },
    ]);
    expect(omissions).toEqual(['The default of field 4 is not used, because it is keyword 77.']);
  });

  it('has a display for each view', () => {
    const instances = [
      `9|4|20|4|${counted('A|&B')}3|41|2|1|-2|3&`,
      '0|40|4|6|0|143|40|4294967295|',
      '10|5|4|0|65|41|0||50|9|1|2|0aff|51|3|0.5|52|12|18|4|1.50|3|EUR|0|0||',
    ];
    expect(fieldOf(2, { 'display-instance': instances }).displays).toEqual([
      {
        viewId: 9,
        label: 'A\\&B',
        hidden: true,
        bounds: [
          { x: 1, y: -2 },
          { x: 30, y: 40 },
        ],
        properties: [{ id: 143, dataType: 40, value: 4294967295 }],
      },
      {
        viewId: 10,
        properties: [
          { id: 4, dataType: 0, value: null },
          { id: 65, dataType: 41, value: [] },
          { id: 50, dataType: 9, value: '1\\2\\0aff\\' },
          { id: 51, dataType: 3, value: 0.5 },
          { id: 52, dataType: 12, value: '18\\4\\1.50\\3\\EUR\\0\\0\\\\' },
        ],
      },
    ]);
  });

  it('retains a display that holds an unknown type', () => {
    const { fields, omissions } = readSchema(schema({}, field(600, 2, { 'display-instance': '9|1|5|100|x|' })));
    expect(fields[0]).toMatchObject({ displays: [], retained: [{ value: '9\\1\\5\\100\\x\\' }] });
    expect(omissions).toEqual(['A layout of field 600 is not used, because it holds a property of type 100.']);
  });

  it('without a name takes its label, or a name that no other field has', () => {
    const labelled = (id, label) => field(id, 2, { name: undefined, 'display-instance': `9|1|20|4|${counted(label)}` });
    const unnamed = [labelled(600, 'Cost'), labelled(601, 'Cost'), labelled(602, 'F8'), labelled(603, '')];
    const { fields } = readSchema(schema({}, unnamed, field(604, 2, { name: 'Field 603' })));
    expect(fields.slice(0, 4).map(({ name }) => name)).toEqual(['Cost', 'Cost 601', 'F8 602', 'Field 603 (2)']);
  });

  it.each([
    [2, { 'range-low': '1,5' }, 'line 9, schema "Ticket", field "F600": The range-low has "1,5" where a whole number'],
    [2, { default: '2147483648' }, 'a number from -2147483648 to 2147483647'],
    [3, { default: 'NaN' }, '"NaN" where a number belongs'],
    [3, { default: '1e999' }, '"1e999" where a number belongs'],
    [10, { default: '0x10' }, 'a decimal number'],
    [14, { default: '86400' }, 'from 0 to 86399'],
    [2, { option: 9 }, 'one of 1, 2, 3, 4'],
    [2, { option: undefined }, 'The field has no option.'],
    [2, { permission: '0|3' }, 'one of 0, 1, 2'],
    [6, {}, 'The field has no enum-value.'],
    [6, { 'enum-value': 'A', 'enum-value-num': '1|B' }, 'both'],
    [2, { 'display-instance': '9|1|4|6|&' }, 'no line continues it'],
    [2, { 'display-instance': '9|1|5|9|1|3|0a|' }, 'the 3 bytes'],
    [2, { 'display-instance': '9|2000000000|4|6|1|' }, 'ends too soon'],
    ...[2, 4, 5, 2000000000].map((length) => [2, { 'display-instance': `9|1|20|4|${length}|abc|` }, 'does not fit']),
  ])('is refused if it is damaged (%#)', (datatype, settings, text) => {
    const refusal = refusalOf(() => fieldOf(datatype, settings));
    expect(refusal).toMatchObject({ number: 402, message: expect.stringContaining(text) });
  });
});
