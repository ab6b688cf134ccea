import { ranges, Schema } from '@redress/model';
import { TextReader, Uint8ArrayWriter, ZipWriter } from '@zip.js/zip.js';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { openExport, openImport, readMapping, rejectLog, writeMapping } from './index.js';

const choices = ['New', 'Work In Progress', 'Closed'].map((label, value) => ({ label, value }));
const fields = [
  [1, 'Request ID', { kind: 'character' }, 'system'],
  [7, 'Status', { kind: 'selection', choices }, 'required'],
  [8, 'Summary', { kind: 'character' }],
  [15, 'Status History', { kind: 'character' }, 'system'],
  [100, 'Count', { kind: 'integer' }],
  [101, 'Cost', { kind: 'decimal', precision: 3 }],
  [103, 'Due', { kind: 'time' }],
  [105, 'Day', { kind: 'date' }],
  [106, 'Clock', { kind: 'timeOfDay' }],
  [107, 'Notes', { kind: 'diary' }],
  [108, 'Ratio', { kind: 'real' }],
  [109, 'Price', { kind: 'currency' }],
].map(([id, name, type, option = 'optional']) => ({
  id,
  name,
  type,
  option,
  displays: id === 8 ? [{ label: 'Problem:' }] : [],
}));
const schema = new Schema(3, { name: 'Ticket', shape: { kind: 'regular' } }, fields);

function fileOf(content, name = 'tickets.txt') {
  const bytes = Buffer.from(content);
  return { name, size: bytes.length, read: async (at, length) => new Uint8Array(bytes.subarray(at, at + length)) };
}

async function read(content, mapping = {}, locale = { zone: 'UTC' }) {
  const data = await openImport(fileOf(content), schema, mapping, { user: 'ann', locale });
  const rows = [];
  for await (const some of data.rows()) rows.push(...some);
  const plain = ({ values }) =>
    Object.fromEntries(values.map((value, at) => [data.fields[at].name, value?.value ?? value]));
  return { ...data, rows, entries: rows.map(plain) };
}
const entriesIn = async (...given) => (await read(...given)).entries;
const column = async (name, cells, ...rest) =>
  (await entriesIn([`${name};Summary`, ...cells.map((cell) => `${cell};x`)].join('\n'), ...rest)).map((it) => it[name]);
const seconds = (iso) => Date.parse(iso) / 1000;

async function written(open, rows) {
  const chunks = [];
  const writer = await open(async (chunk) => void chunks.push(Buffer.from(chunk)));
  await writer.write(rows);
  await writer.end();
  return Buffer.concat(chunks);
}

async function workbook(sheets, { strings = '', styles = '', properties = '' } = {}) {
  const relation = (id, type, target) => `<Relationship Id="${id}" Type="x/${type}" Target="${target}"/>`;
  const names = Object.keys(sheets);
  const parts = {
    'xl/workbook.xml': `<workbook>${properties}<sheets>${names.map((name) => `<sheet name="${name}" r:id="${name}"/>`).join('')}</sheets></workbook>`,
    'xl/_rels/workbook.xml.rels': `<Relationships>${names.map((name) => relation(name, 'worksheet', `/xl/${name}.xml`)).join('')}
      ${relation('t', 'sharedStrings', 't.xml')}${relation('s', 'styles', 's.xml')}</Relationships>`,
    'xl/t.xml': `<sst>${strings}</sst>`,
    'xl/s.xml': `<styleSheet>${styles}</styleSheet>`,
    ...Object.fromEntries(names.map((name) => [`xl/${name}.xml`, `<worksheet>${sheets[name]}</worksheet>`])),
  };
  const zip = new ZipWriter(new Uint8ArrayWriter(), { useWebWorkers: false });
  for (const [path, xml] of Object.entries(parts)) await zip.add(path, new TextReader(xml));
  return zip.close();
}
const textRow = (...texts) => `<row>${texts.map((it) => `<c t="inlineStr"><is><t>${it}</t></is></c>`).join('')}</row>`;

describe('a file as people save it', () => {
  const clean = 'Summary,Status,Cost\n"Café, €",Work In Progress,1234.5\nDisk,New,-2\n';
  const expected = [
    { Summary: 'Café, €', Status: 1, Cost: '1234.500' },
    { Summary: 'Disk', Status: 0, Cost: '-2.000' },
  ];

  it.each(
    Object.entries({
      clean,
      'a byte-order mark': `\ufeff${clean}`,
      'UTF-16': iconv.encode(clean, 'utf-16le', { addBOM: true }),
      'UTF-16 without a mark': iconv.encode(clean, 'utf-16be'),
      'Windows-1252': iconv.encode(clean, 'windows-1252'),
      'mixed line ends': clean.replace('\n', '\r').replace('\n', '\r\n'),
      'semicolons and decimal commas': 'sep=;\nSummary;Status;Cost\nCafé, €;1;1.234,5\nDisk;0;(2)',
      'titles and blank rows': `Report\nStatus,all\n\n${clean.replace('Disk', ',,\n  \nDisk')}\n,,`,
      'a row of totals': `${clean}Total,,1232.5`,
      'loose names': ' PROBLEM \tstatus\t101\nCafé, €\t work  in progress \t1 234.5\nDisk\tNEW\t−2',
      'blanks after delimiters': 'Summary, Status, Cost\n"Café, €", 1, "1,234.5"\n Disk, New, 2-',
      'fixed widths':
        'Summary Status             Cost\nCafé, € Work In Progress 1234.5\nDisk    New                  -2',
      'JSON Lines': '{"Summary":"Café, €","Status":1,"Cost":1234.5}\n\n{"Cost":"-2","Status":"New","Summary":"Disk"}',
      'a JSON array': '[\n{"Summary":"Café, €",\n"Status":1,"Cost":1234.5},{"Cost":-2,"Status":0,"Summary":"Disk",}]',
      arx: iconv.encode(
        'CHAR-SET windows-1252\nSCHEMA "Old"\nFIELDS "a" "b" "c"\nFLD-ID 8 7 101\nDTYPES CHAR ENUM DECIMAL\n' +
          'DATA "Café, €" 1 1234.5 \r\nDATA "Disk" 0 -2 \r\n',
        'windows-1252',
      ),
    }),
  )('gives the same entries with %s', async (_, content) => {
    expect(await entriesIn(content)).toEqual(expected);
  });

  it('reads the cells of a workbook by their types and formats, from the sheet that has the table', async () => {
    const styles = `<numFmts><numFmt numFmtId="164" formatCode="00000"/></numFmts>
      <cellXfs><xf/><xf numFmtId="22"/><xf numFmtId="164"/><xf numFmtId="20"/></cellXfs>`;
    const strings = '<si><r><t>Sum</t></r><r><t>mary</t></r><rPh><t>x</t></rPh></si>';
    const Data = `${textRow('Due', 'Cost', 'Clock').replace('<row>', '<row r="3"><c r="B3" t="s"><v>0</v></c>')}
      <row><c r="B4" s="2"><v>42</v></c><c s="1"><v>44623.5</v></c><c><f>1+1</f><v>1.1000000000000001</v></c><c s="3"><v>0.75</v></c></row>
      <row><c r="D5" t="e"><v>#DIV/0!</v></c></row>`;
    const properties = '<workbookPr date1904="1"/>';
    const { entries, rows } = await read(
      await workbook({ Notes: textRow('Hello'), Data }, { styles, strings, properties }),
    );
    expect(entries[0]).toEqual({ Summary: '00042', Due: seconds('2026-03-04T12:00Z'), Cost: '1.100', Clock: 64_800 });
    expect(rows[1]).toMatchObject({ row: { line: 5 }, faults: [{ field: 'Cost', value: '#DIV/0!' }] });
  });

  it('reads the usual spellings of dates, in the zone of the import', async () => {
    const midnight = ['2026-03-04', '2026/3/4', '4 Mar 2026', 'March 4th, 2026', '04-MAR-26', '04.03.2026', '20260304'];
    const others = [
      '46085',
      '2026-03-03T23:00:00Z',
      '2026-03-04 04:30 +0530',
      '1772578800',
      'Wed Mar  4 00:00:00 2026',
    ];
    const times = await column('Due', [...midnight, ...others], { zone: 'Europe/Paris' });
    expect(times).toEqual(Array(12).fill(seconds('2026-03-03T23:00Z')));
    expect(await column('Due', ['2026-03-29 01:00', '2026-03-29 12:00'], { zone: 'Europe/Paris' })).toEqual([
      seconds('2026-03-29T00:00Z'),
      seconds('2026-03-29T10:00Z'),
    ]);
  });

  it('takes a stray quote as text, but never lets one swallow rows', async () => {
    expect(await entriesIn('Summary\nfine\n5" disk')).toEqual([{ Summary: 'fine' }, { Summary: '5" disk' }]);
    await expect(read('Count,Summary\n1,"open\n2,"closed"\n')).rejects.toThrow(/line 2: A quote is opened/);
  });

  it('warns of columns that go nowhere, and refuses two for one field', async () => {
    expect((await read('Summary,Colour,Empty\na,red,')).warnings).toMatchObject([
      { text: expect.stringMatching(/: "Colour"\./) },
    ]);
    await expect(read('summary,SUMMARY\na,b')).rejects.toThrow(/both match field "Summary".*--map/);
  });
});

describe('what is ambiguous', () => {
  const filler = Array(20_000).fill('01/01/2026');

  it('is decided by any row of the file', async () => {
    expect((await column('Due', ['03/04/2026', ...filler, '13/04/2026']))[0]).toBe(seconds('2026-04-03'));
    expect((await column('Due', ['03/04/2026 1:05 PM', '4/13/26']))[0]).toBe(seconds('2026-03-04T13:05Z'));
    expect(await column('Cost', ['1,234', '0,5'])).toEqual(['1.234', '0.500']);
    expect(await column('Cost', ['1,234', '0.5'])).toEqual(['1234.000', '0.500']);
  });

  it('stops the import, with the line, the value and the flag', async () => {
    await expect(column('Day', ['2026-01-02', '03/04/2026'])).rejects.toThrow(/line 3: .*"03\/04\/2026".*--date-order/);
    await expect(column('Day', ['13/04/2026', '04/13/2026', '03/04/2026'])).rejects.toThrow(/line 4: .*has both/);
    await expect(column('Cost', ['1.234'])).rejects.toThrow(/line 2: .*"1.234".*--decimal/);
    await expect(read(iconv.encode('Summary\nok\nПринтер', 'cp1251'))).rejects.toThrow(/line 3: .*--encoding/);
    await expect(read(Buffer.from('Summary\nCaf\xc3\xa9\nCaf\xe9', 'latin1'))).rejects.toThrow(/line 3: .*--encoding/);
    const sheet = textRow('Summary', 'Cost');
    await expect(read(await workbook({ May: sheet, June: sheet }))).rejects.toThrow(/"May", "June".*--sheet/);
  });

  it('is settled by that flag, or by ARDATE', async () => {
    expect(await column('Due', ['03/04/2026'], { dateOrder: 'mdy' })).toEqual([seconds('2026-03-04')]);
    expect(await column('Due', ['03/04/2026'], {}, { zone: 'UTC', dateFormat: '%d/%m/%Y' })).toEqual([
      seconds('2026-04-03'),
    ]);
    expect(await column('Cost', ['1.234'], { decimal: 'comma' })).toEqual(['1234.000']);
    expect(await entriesIn(iconv.encode('Summary\nПринтер', 'cp1251'), { encoding: 'cp1251' })).toEqual([
      { Summary: 'Принтер' },
    ]);
  });
});

describe('a mapping', () => {
  it('fills fields from text, columns and keywords, and reads back as it was saved', async () => {
    const mapping = readMapping(
      'm',
      'fields:\n  Summary: $$$what$ by $USER$\n  Count: 007\n  Due: $TIMESTAMP$\n  7: $#2$',
    );
    const { entries, templates } = await read('Title\nWhat,State\n5,closed', mapping);
    expect(entries).toEqual([
      { Summary: '$5 by ann', Count: 7, Due: { type: 'keyword', keyword: 'TIMESTAMP' }, Status: 2 },
    ]);
    const saved = readMapping('m', writeMapping({ onlyMapped: true, fields: templates }));
    expect(await entriesIn('State,What\nclosed,5', saved)).toEqual(entries);
  });

  it('reaches the columns of a file without a header', async () => {
    const mapping = { headerLine: 0, widths: [3, 4], fields: { Count: '$#1$', Summary: '$#2$' } };
    expect(await entriesIn('012Disk\n  3Fan', mapping)).toEqual([
      { Count: 12, Summary: 'Disk' },
      { Count: 3, Summary: 'Fan' },
    ]);
  });

  it('is refused with the place of its fault', async () => {
    expect(() => readMapping('m', 'mode: sometimes')).toThrow(/"m".*mode/);
    await expect(read('Summary\na', { fields: { Count: '$Nothing$' } })).rejects.toThrow(/"Count" names "Nothing"/);
  });
});

describe('a log of rejected rows', () => {
  it('of a workbook is a workbook that the same options read, and that gets new causes each time', async () => {
    const options = { sheet: 'June', headerLine: 2 };
    let content = await workbook({ June: textRow('Title') + textRow('Summary', 'Count') + textRow('=A1', 'many') });
    for (const cause of ['First.', 'Second.']) {
      const { table, rows } = await read(content, options);
      content = await written((sink) => rejectLog(sink, table), [{ row: rows[0].row, cause }]);
    }
    expect((await read(content, options)).rows[0].row.cells).toEqual([
      { kind: 'number', text: '2' },
      'Second.',
      '=A1',
      'many',
    ]);
  });

  it.each(
    Object.entries({
      csv: ['Summary;Count\n"two\r\nlines";1\n=A1;many', 4],
      fixed: ['Summary  Count\nfine         1\n=A1       many', 3],
      json: ['{"Summary":"fine","Count":1}\n{"Summary":"=A1","Count":"many"}', 2],
      arx: ['SCHEMA "Ticket"\nFIELDS "Summary" "Count"\nDATA "fine" 1\nDATA "=A1" many', 4],
    }),
  )('of %s has line and cause, and imports once it is fixed', async (format, [content, line]) => {
    const { table, rows } = await read(content);
    const rejections = rows.flatMap(({ row, faults }) => faults.map(() => ({ row, cause: 'It is wrong.' })));
    const log = String(await written((sink) => rejectLog(sink, table), rejections));
    expect(log).toMatch(new RegExp(`${line}\\W+(Rejected because\\W+)?It is wrong`));

    const again = await read(log.replace('many', '   2'));
    expect(again).toMatchObject({ table: { format }, warnings: [], entries: [{ Summary: '=A1', Count: 2 }] });
  });
});

describe('an export', () => {
  const awkward = fc.constantFrom(...'=+-@\'" \t\r\n,;\\\x03\x04\x1aé😀<&', '_x0041_', '007', '\ufeff', '[]');
  const text = fc.array(fc.oneof(awkward, fc.string({ unit: 'grapheme', maxLength: 3 })), {
    minLength: 1,
    maxLength: 6,
  });
  const words = text.map((parts) => parts.join('').replaceAll('\0', '') || 'a');
  const typed = (type, value) => fc.option(value.map((it) => ({ type, value: it })));
  const moment = fc.integer(ranges.time);
  const decimal = fc.stringMatching(/^-?[1-9](\d{0,2}|\d{0,30})\.\d{3}$/);
  const stamp = { user: words, time: moment };
  const row = fc.tuple(
    fc.nat().map((number) => ({ type: 'character', value: String(number).padStart(15, '0') })),
    fc.nat(2).map((value) => ({ type: 'selection', value })),
    typed('character', words),
    fc.record(stamp).map((visit) => ({ type: 'statusHistory', visits: [{ ...visit, status: 2, label: 'Closed' }] })),
    typed('integer', fc.integer()),
    typed('decimal', decimal),
    typed('time', moment),
    typed('date', fc.integer(ranges.date)),
    typed('timeOfDay', fc.integer(ranges.timeOfDay)),
    fc
      .array(fc.record({ ...stamp, text: words }), { minLength: 1, maxLength: 2 })
      .map((items) => ({ type: 'diary', items })),
    typed(
      'real',
      fc.oneof(
        fc.constant(1.125),
        fc.double({ noNaN: true, noDefaultInfinity: true }).map((it) => it + 0),
      ),
    ),
    fc.constantFrom(
      { type: 'currency', amount: '-10.24', code: 'EUR', functional: [] },
      {
        type: 'currency',
        amount: '1.00',
        code: 'EUR',
        functional: [{ code: 'USD', amount: '1.125' }],
        conversionTime: 9,
      },
    ),
  );
  const exported = (format, rows) => written((sink) => openExport(sink, format, schema, fields), rows);
  const unlabelled = (rows) => JSON.parse(JSON.stringify(rows, (key, value) => (key === 'label' ? undefined : value)));

  it.each(['csv', 'tsv', 'arx', 'json', 'xlsx'])('in %s imports again to the same values', async (format) => {
    const property = fc.asyncProperty(fc.array(row, { minLength: 1, maxLength: 12 }), async (rows) => {
      const again = await read(await exported(format, rows), {}, { zone: 'Asia/Tokyo', language: 'de' });
      expect(again.rows.flatMap(({ faults }) => faults)).toEqual([]);
      expect(unlabelled(again.rows.map(({ values }) => values))).toEqual(unlabelled(rows));
    });
    await fc.assert(property, { seed: 4, numRuns: 30 });
  });

  it('has no cell that a spreadsheet takes for a formula, and leaves numbers as they are', async () => {
    const rows = ['=1+1', '+1', '-1', '@A', '\t=1', ' =1', 'a;=1'].map((value) => [
      ...[null, null, { type: 'character', value }, null, { type: 'integer', value: -5 }],
    ]);
    const lines = String(await exported('csv', rows)).split('\r\n');
    expect(lines.slice(1, -1).map((line) => line.replace(/^,+|,+$/g, ''))).toEqual(
      ["'=1+1", "'+1", "'-1", "'@A", "'\t=1", "' =1", 'a;=1'].map((cell) => `"${cell}",,-5`),
    );
  });

  it.each(['csv', 'arx', 'json', 'xlsx'])(
    'in %s, damaged, is read or refused, and never fails otherwise',
    async (format) => {
      const whole = await exported(format, fc.sample(row, { seed: 4, numRuns: 3 }));
      const damage = fc.array(fc.tuple(fc.nat(whole.length - 1), fc.nat(255)), { minLength: 1, maxLength: 3 });
      const property = fc.asyncProperty(
        damage,
        fc.option(fc.nat(whole.length)),
        fc.boolean(),
        async (changes, end, cut) => {
          const bytes = Buffer.from(whole.subarray(0, (cut && end) || undefined));
          for (const [at, byte] of changes) bytes[at] = byte;
          await read(bytes).catch((thrown) => expect(thrown, thrown.stack).toMatchObject({ name: 'Refusal' }));
        },
      );
      await fc.assert(property, { seed: 4, numRuns: 100 });
    },
  );
});

it('warns of a row that ends early, and not of one whose last cells are empty', async () => {
  expect((await read('Summary,Count\na,\nb,2\n')).warnings).toEqual([]);
  expect((await read('Summary,Count\na,1\n1 row selected\n')).warnings).toMatchObject([
    { text: expect.stringMatching(/^Line 3 .* fewer cells/) },
  ]);
});
