import { compileCondition, operandsOf, parseQualification } from '@redress/language';
import { character, Schema } from '@redress/model';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { Filling } from './filling.js';
import { emptyMacro, macroFaults, newStep, parseMacro, printMacro, remedyMacroName, withRecorded } from './index.js';
import { searchForIds, searchOf } from './searches.js';
import { literalTemplate } from './templates.js';

const runs = { seed: 5, numRuns: 300 };
const locale = { zone: 'UTC' };
const field = (id, name, type) => ({ id, name, type, option: 'optional', permissions: [], displays: [] });
const schema = new Schema(0, { name: 'Ticket', shape: { kind: 'regular' }, views: [] }, [
  field(1, 'Request ID', { kind: 'character' }),
  field(3, 'Created', { kind: 'time' }),
  field(7, 'Status', { kind: 'selection', choices: [{ value: 0, label: 'New' }] }),
  field(8, 'Summary', { kind: 'character' }),
  field(102, 'Password', { kind: 'character' }),
  field(900, 'Hours', { kind: 'integer' }),
  field(901, 'File', { kind: 'attachment' }),
]);
const scope = { schema, use: 'search', locale };

const awkward = fc.constantFrom(...'ab "\'$%_[]^=,:-#\\\n\r\t\u2028é<!()', '$x$', '$USER$', ' OR 1 = 1', '""');
const text = fc.string({ unit: awkward, maxLength: 8 });
const name = text.filter((it) => it !== '');
const faultsOf = (source) => {
  try {
    return parseMacro(source);
  } catch ({ messages }) {
    return messages.map((it) => it.text);
  }
};

describe('the text of a macro', () => {
  const template = fc
    .array(fc.oneof(text.map(literalTemplate), fc.constantFrom('$x$', '$USER$')))
    .map((it) => it.join(''));
  const values = fc.uniqueArray(fc.record({ field: name, text: template }), {
    minLength: 1,
    selector: (it) => it.field,
    maxLength: 3,
  });
  const few = (item) => fc.array(item, { maxLength: 2 });
  const maybe = (item) => fc.option(item, { nil: undefined });
  const listing = { columns: few(name), sort: few(fc.record({ field: name, descending: fc.boolean() })) };
  const kind = (it, rest) => fc.record({ kind: fc.constant(it), ...rest });
  const query = kind('query', { schema: name, qualification: text, example: values, ...listing });
  const step = fc.oneof(
    query,
    kind('submit', { schema: name, values }),
    kind('modify', { schema: name, entryId: name.map(literalTemplate), values }),
    kind('modifyAll', { values }),
    kind('report', {
      ...listing,
      groupings: few(fc.record({ field: name, period: maybe(fc.constant('month')) })),
      measures: few(
        fc.oneof(fc.constant({ statistic: 'count' }), fc.record({ statistic: fc.constant('sum'), field: name })),
      ),
      chart: maybe(fc.constant('pie')),
      detail: fc.boolean(),
    }),
  );
  const macro = fc.record({
    description: fc.constantFrom('', 'One line', 'Two\n\n  lines: # and more'),
    parameters: fc.tuple(
      fc.record({ name: fc.constant('x'), prompt: maybe(text), default: maybe(text.map(literalTemplate)) }),
    ),
    steps: fc.tuple(query, few(step)).map(([first, rest]) => [first, ...rest]),
  });

  it('reads back as the same macro, whatever its names and values hold', () => {
    const sound = macro.filter((it) => macroFaults(it).length === 0);
    fc.assert(
      fc.property(sound, (it) => void expect(parseMacro(printMacro(it))).toEqual(it)),
      runs,
    );
  });

  it('names the line of each fault', () => {
    expect(faultsOf('query Ticket\n  colums: a\n\n  sort: a,\nreport now')).toEqual([
      expect.stringMatching(/line 2\. "colums:" has no meaning here/),
      expect.stringMatching(/line 4\. A name is missing/),
      expect.stringMatching(/line 5\. Nothing can follow "report"/),
    ]);
    expect(faultsOf("parameter USER\nmodify-all\n  set A = $whoo$\nquery T\n  where: 'A' = $gone$")).toEqual([
      expect.stringMatching(/line 1\. "USER" is a keyword/),
      expect.stringMatching(/line 2\. No query comes before it/),
      expect.stringMatching(/line 3\. There is no parameter or keyword "whoo"/),
      expect.stringMatching(/line 5\. There is no parameter or keyword "gone"/),
    ]);
  });

  it("reads Remedy's queries, from a file or a definition, and refuses its other lines", () => {
    const lines = ['Mine', 'Set-schema: Ticket\x01fred', 'Query: \x018=$which one$\x012=$-1$', 'Form-open: '];
    const file = [...lines, 'Form-entry-list: 0', 'Form-final: modify\x01@', 'end', ''].join('\r\n');
    const example = [
      { field: '8', text: '$which one$' },
      { field: '2', text: '$USER$' },
    ];
    for (const source of [file, file.replaceAll('\x01', '\n')]) {
      expect(remedyMacroName(source)).toBe('Mine');
      expect(parseMacro(source)).toMatchObject({
        parameters: [{ name: 'which one' }],
        steps: [{ schema: 'Ticket', example }],
      });
    }
    for (const line of ['Submit: \x018=x', "Query: 'Status' = 1", 'Form-entry-list: 2', 'stray'])
      expect(faultsOf([...lines, line].join('\n'))).toEqual([expect.stringMatching(/line 5\./)]);
  });
});

describe('a parameter', () => {
  const search = (step, x) =>
    searchOf({ ...newStep('query', 'Ticket'), ...step }, schema, new Filling(new Map([['x', x]]), 'ann', locale));
  const matches = (qualification, summary) =>
    compileCondition(
      parseQualification(qualification, scope),
      scope,
      'search',
    )({ field: () => character(summary), now: 0, locale, caseSensitive: true });

  it('is one literal in a search, whatever it holds', () => {
    const property = fc.property(name, (x) => {
      const tree = parseQualification(search({ qualification: `'Summary' = $x$ OR 'Summary' = "<$x$>"` }, x), scope);
      const literals = [...operandsOf(tree)].flatMap((it) => (it.kind === 'value' ? [it.value.value] : []));
      expect(literals).toEqual([x, `<${x}>`]);
    });
    fc.assert(property, runs);
  });

  it('brings no wildcard into a pattern, and no operator into an example', () => {
    const property = fc.property(
      name.filter((x) => x.trim() !== ''),
      (x) => {
        for (const step of [
          { qualification: `'Summary' LIKE "%$x$%"` },
          { example: [{ field: 'Summary', text: '$x$' }] },
        ]) {
          expect(matches(search(step, x), `~${x}~`)).toBe(true);
          expect(matches(search(step, x), '~~~~~~~~~')).toBe(false);
        }
      },
    );
    fc.assert(property, runs);
    expect(() => search({ example: [{ field: 'Hours', text: '$x$' }] }, '> 0')).toThrow(/"> 0"/);
  });

  it('asks for an empty field when it is empty, and is a number in a calculation', () => {
    expect(search({ example: [{ field: 'Summary', text: '$x$' }] }, '')).toBe(`'Summary' = $NULL$`);
    expect(search({ qualification: `'Hours' = $x$` }, '')).toBe(`'Hours' = $NULL$`);
    expect(search({ qualification: `'Created' > $TIMESTAMP$ - $x$ * 60` }, '7')).toBe(
      `'Created' > $TIMESTAMP$ - 7 * 60`,
    );
  });

  it('is not filled in again', () => {
    const filling = new Filling(new Map([['x', '$USER$']]), 'ann', locale);
    expect(filling.text('$x$ for $USER$ at $5 or $$6')).toBe('$USER$ for ann at $5 or $6');
    expect(filling.input(schema, [{ field: 'Summary', text: '$x$' }]).get('8')).toEqual(character('$USER$'));
  });
});

describe('a recording', () => {
  it('keeps the last form of a search, follows a new entry, and holds no password or file', () => {
    const submitted = [
      [8, character('$USER$')],
      [3, { type: 'time', value: 0 }],
      [102, character('secret')],
      [901, { type: 'attachment', name: 'a.txt' }],
    ];
    const done = [
      { kind: 'query', qualification: "'Hours' > 1" },
      { kind: 'query', qualification: "'Hours' > 2", sort: [{ field: 3, descending: true }] },
      { kind: 'submit', entryId: '1', values: new Map(submitted) },
      { kind: 'modify', entryId: '1', values: new Map([['Status', { type: 'selection', value: 0 }]]) },
    ];
    const { macro } = done.reduce((sofar, step) => withRecorded(sofar, { ...step, schema: 'Ticket' }, schema), {
      macro: emptyMacro,
    });
    expect(printMacro(macro).split('\n\n')).toEqual([
      '# The file for File was not recorded.',
      'parameter password',
      "query Ticket\n  where: 'Hours' > 2\n  sort: -Created",
      'submit Ticket\n  set Summary = $$USER$$\n  set Created = 1970-01-01T00:00:00Z\n  set Password = $password$',
      'modify Ticket\n  entry: $LASTID$\n  set Status = New\n',
    ]);
  });
});

describe('a search for ids', () => {
  it('makes ranges only of ids that follow each other in the order of text', () => {
    expect(searchForIds(['T08', 'T09', 'T10', 'T12', '98', '99', '100', '1|1', '1|2', '1|3'])).toBe(
      `('1' >= "T08" AND '1' <= "T10") OR ` +
        ['T12', '98', '99', '100', '1|1', '1|2', '1|3'].map((id) => `'1' = "${id}"`).join(' OR '),
    );
  });
});
