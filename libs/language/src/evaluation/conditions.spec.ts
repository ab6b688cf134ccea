import { describe, expect, it } from 'vitest';
import { diaryOf, environmentOf, people, refusalOf, scopeFor } from '../fixtures.js';
import { parseQualification } from '../syntax/parse.js';
import { compileCondition } from './conditions.js';

const scope = scopeFor('condition');
const compile = (text, nulls = 'workflow') => compileCondition(parseQualification(text, scope), scope, nulls);
const holds = (text, entry, changes?) => compile(text)(environmentOf(entry, changes));

describe('compileCondition', () => {
  const visited = { 'Status History': { type: 'statusHistory', visits: [{ status: 2, user: 'bob', time: 60 }] } };

  it.each([
    [`'Status' = "Assigned"`, { Status: 'Assigned' }, true],
    [`'Status' < "Assigned"`, { Status: 'Fixed' }, false],
    [`'Status' = $Text$`, { Status: 'Fixed', Text: 'Fixed' }, true],
    [`'Text' = $Status$`, { Status: 'Fixed', Text: 'Fixed' }, true],
    [`'TR.Status' != 'DB.Status'`, { 'TR.Status': 'Fixed', 'DB.Status': 'Fixed' }, false],
    [`'Submitter' = $USER$ AND $ERRNO$ = 302`, { Submitter: 'ann' }, true],
    [`'Cost' = 0.1 + 0.2`, { Cost: '0.3' }, true],
    [`'Cost' > 99999999999999999999.98`, { Cost: '99999999999999999999.99' }, true],
    [`'Ratio' = 0.1`, { Ratio: '0.1' }, true],
    [`'Count' / 2 = -3 AND 'Count' % 2 = -1`, { Count: '-7' }, true],
    [`'Text' < "😀"`, { Text: '\ufffd' }, true],
    [`'Due' > $TIMESTAMP$ - 60 * 60`, { Due: '2025-12-15T12:30:00Z' }, true],
    [`'Due' = $DATE$ - 86400`, { Due: '2025-12-14' }, true],
    [`'Due' = "9:30"`, { Due: '2025-12-15T09:30Z' }, true],
    [`'Day' = $TIMESTAMP$ AND 'Day' < 'Due'`, { Day: '2025-12-15', Due: '2025-12-15T00:00:01Z' }, true],
    [`'Opens' < $TIME$ AND $WEEKDAY$ = "Monday"`, { Opens: '1 pm' }, true],
    [`'Status History.Fixed.USER' = "bob" AND '15.2.TIME' = 60 AND '15.1.TIME' = $NULL$`, visited, true],
    [`'Log' LIKE "b%"`, { Log: diaryOf('ab', 'bc') }, true],
    [`'Log' LIKE "%ann%"`, { Log: diaryOf('ab') }, false],
    [`'Log' = $NULL$`, { Log: diaryOf() }, true],
    [`'TR.Log' = "new"`, { 'TR.Log': 'new' }, true],
    [`'Log' != 'DB.Log'`, { Log: 'ab', 'DB.Log': diaryOf('ab') }, true],
    [`'Log' != 'DB.Log'`, { Log: diaryOf('a', 'b'), 'DB.Log': diaryOf('a', 'b') }, false],
    [`'Text' = $NULL$`, { Text: '' }, false],
  ])('decides %s for %j', (text, entry, expected) => {
    expect(holds(text, entry)).toBe(expected);
  });

  it.each([
    // With every field null: in workflow, and in a search.
    [`'Count' = $NULL$`, true, true],
    [`'Count' = ""`, true, true],
    [`'Count' != $NULL$`, false, false],
    [`'Count' = 'Ratio'`, true, false],
    [`'Count' = $Count$`, true, false],
    [`'Count' != 1`, true, false],
    [`NOT 'Count' = 1`, true, false],
    [`'Count' < 1 OR 'Count' >= 'Count'`, false, false],
    [`'Count' + 1 = 1`, false, false],
    [`NOT 'Text' LIKE "%"`, true, false],
    [`NOT ('Count' = 1 AND 1 = 2)`, true, true],
    [`'Log' != "a"`, true, false],
    [`NOT 'Log' LIKE "%"`, true, true],
  ])('treats null in %s', (text, inWorkflow, inSearch) => {
    expect(compile(text, 'workflow')(environmentOf())).toBe(inWorkflow);
    expect(compile(text, 'search')(environmentOf())).toBe(inSearch);
  });

  it('refuses a division by zero in workflow, and takes it as null in a search', () => {
    const environment = environmentOf({ Count: '0' });
    expect(refusalOf(() => compile(`1 / 'Count' = $NULL$`)(environment)).number).toBe(350);
    expect(compile(`1 / 'Count' = $NULL$`, 'search')(environment)).toBe(true);
    expect(refusalOf(() => compile(`1 / 0 + 'Count' = 1`, 'search')(environment)).number).toBe(350);
  });

  it('ignores case in =, != and LIKE if told to, but not in order', () => {
    const text = `'Text' = "éa" AND NOT 'Text' != "Éa" AND 'Text' LIKE "é[a-c]" AND 'Text' < "é"`;
    expect(holds(text, { Text: 'ÉA' }, { caseSensitive: false })).toBe(true);
    expect(holds(text, { Text: 'ÉA' })).toBe(false);
  });

  it('reads its dates anew for each locale and day', () => {
    const matches = compile(`'Due' = "01/02/2025" OR 'Due' = $DATE$`);
    const entry = { Due: '2025-02-01T00:00Z' };
    expect(matches(environmentOf(entry))).toBe(false);
    expect(matches(environmentOf(entry, { locale: { zone: 'UTC', language: 'fr' } }))).toBe(true);
    expect(matches(environmentOf(entry, { locale: { zone: 'Europe/Paris', language: 'fr' } }))).toBe(false);
    expect(matches(environmentOf(entry, { now: Date.UTC(2025, 1, 1, 9) / 1000 }))).toBe(true);
  });

  it('reads a field that the schema lacks as null', () => {
    const tree = parseQualification(`'Count' = $NULL$ AND 'Text' != "a"`, scope);
    expect(compileCondition(tree, scopeFor('condition', people), 'workflow')(environmentOf())).toBe(true);
  });

  it('refuses a fault only when it is reached', () => {
    const matches = compile(`'Count' = 1 OR 'Status' = "Open"`);
    expect(matches(environmentOf({ Count: '1' }))).toBe(true);
    expect(refusalOf(() => matches(environmentOf())).number).toBe(306);
  });

  it("keeps a field's value out of a refusal", () => {
    const { messages } = refusalOf(() => holds(`'Count' = $Text$`, { Text: 'secret' }));
    expect(messages[0].text).toContain('Field "Text" of schema "Ticket"');
    expect(JSON.stringify(messages)).not.toContain('secret');
  });
});
