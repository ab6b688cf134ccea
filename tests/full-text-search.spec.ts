import { passwordOf, startInstall } from '@redress/testing';
import { queryFromExample } from '@redress/forms';
import { Schema } from '@redress/model';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished, vi } from 'vitest';
import { sql, tableOf } from './support/database.js';
import { field, groups, newFilter, newSchema, setFields, text, usableBy, view } from './support/definitions.js';
import { all, numberOf, numbers, refusalOf } from './support/outcomes.js';

const [body, notes, secret] = [600, 601, 602];
const open = { permissions: view(groups.public) };
const indexed = (name, id, rest = open) => text(name, { id, type: { fullText: true }, ...rest });
const deskFields = [
  { id: 1, ...open },
  { id: 8, option: 'optional', ...open },
  indexed('Body', body),
  field('Notes', 'diary', { id: notes, type: { fullText: true }, ...open }),
];
const defaults = {
  fullTextEnabled: true,
  fullTextCaseSensitive: false,
  fullTextMatch: 'unchanged',
  fullTextStopWords: [],
};

let install, admin, ann, bob, desk;

/** Each entry's short description is its key. */
async function filled(entries, fields = deskFields, rest = { permissions: usableBy(groups.public) }) {
  const schema = await newSchema(admin, fields, rest);
  for (const [key, values] of Object.entries(entries)) {
    await admin.entries.create(schema, { 8: key, ...(typeof values === 'string' ? { Body: values } : values) });
  }
  await install.queuesDrained();
  return schema;
}

const keysOf = ({ entries }) => entries.map(({ description }) => description).join(' ');
const found = async (where, { client = ann, schema = desk, ...options } = {}) =>
  keysOf(await client.entries.list(schema, { where, ...options }));
const like = (pattern, options) => found(`'Body' LIKE "${pattern}"`, options);
const weights = async (where, { client = ann, schema = desk } = {}) => {
  const { entries } = await client.entries.list(schema, { where, fields: [99], sort: ['-99'] });
  return Object.fromEntries(entries.map(({ description, values }) => [description, values[99]]));
};
const indexOf = async (schema, fieldId) => (await tableOf(install, schema)).replace(/\d+$/, `$&_texts${fieldId}`);

async function markIncomplete(schema) {
  const set = `UPDATE redress.fulltext_indexes SET usable = $2 WHERE 'entries.s' || schema_id = $1`;
  const table = await tableOf(install, schema);
  await sql(install, set, [table, false]);
  onTestFinished(() => sql(install, set, [table, true]));
}

async function switchOff() {
  await admin.settings.set({ fullTextEnabled: false });
  onTestFinished(async () => {
    await admin.settings.set({ fullTextEnabled: true });
    const building = () => sql(install, 'SELECT FROM redress.fulltext_indexes WHERE NOT usable');
    await vi.waitFor(async () => expect(await building()).toEqual([]), { timeout: 60_000, interval: 200 });
  });
}

beforeAll(async () => {
  install = await startInstall();
  ({ admin } = install);
  await install.addGroup('Team', 100);
  [ann, bob] = [await install.addUser('ann'), await install.addUser('bob', { groups: [100] })];
  desk = await filled({
    jam: { Body: 'The printers have a paper jam', Notes: 'Called the vendor' },
    toner: 'Printer is out of toner',
    vpn: { Body: 'VPN fails: ERR_TIMEOUT at 10.0.0.1', Notes: 'Restarted the router' },
    cafe: 'Jam and paper for the Café',
    tokyo: '東京都のプリンタが故障',
    empty: {},
  });
}, 120_000);
afterAll(() => install?.stop());
afterEach(() => admin.settings.set(defaults));

describe('LIKE on a full-text field', () => {
  it.each([
    ['printer', 'jam toner'],
    ['failing', 'vpn'],
    ['paper jams', 'jam'],
    ['toner,vpn, CAFE', 'toner vpn cafe'],
    ['prin', ''],
    ['prin%', 'jam toner'],
    ['%oner', 'toner'],
    ['p_p%r', 'jam cafe'],
    ['%aper ja%', 'jam'],
    ['[t-v]pn', 'vpn'],
    ['out % toner', 'toner'],
    ['err_timeout', 'vpn'],
    ['10.0.0.1', 'vpn'],
    ['京都', 'tokyo'],
    ['%障%', 'tokyo'],
    ['都京', ''],
    ['%', 'jam toner vpn cafe tokyo'],
    ['%:%', 'vpn'],
    ['100%s,%1$s,toners', 'toner'],
    [`toner' | !x:* & \\\\ (`, ''],
    [`!toner':*`, 'toner'],
  ])('finds by %s', async (pattern, keys) => expect(await like(pattern)).toBe(keys));

  it.each([
    [`'Body' LIKE "printer" AND NOT 'Body' LIKE "toner"`, 'jam'],
    [`'Body' NOT LIKE "printer"`, 'vpn cafe tokyo'],
    [`NOT ('Body' LIKE "paper" OR NOT 'Body' LIKE "printer")`, 'toner'],
    [`'Body' LIKE "toner" OR 'Notes' LIKE "restart" OR 'Notes' LIKE "calls" OR '8' = "empty"`, 'jam toner vpn empty'],
    [`'Notes' NOT LIKE "router" AND 'Body' LIKE "t" + "oner,vpn"`, 'toner'],
    [`'Body' + "" LIKE "printer" OR 'Body' + "" LIKE "Jam%"`, 'cafe'],
  ])('combines in %s', async (where, keys) => expect(await found(where)).toBe(keys));

  it('serves counts, statistics and streams, and the server counts these searches', async () => {
    const where = `'Body' LIKE "printer,vpn"`;
    expect(await ann.entries.list(desk, { where, pageSize: 1, count: true })).toMatchObject({ total: 3 });
    const rows = await ann.entries.statistics(desk, { where, statistic: 'count', groupBy: [8] });
    expect(rows.map(({ group }) => group[0])).toEqual(['jam', 'toner', 'vpn']);
    const streamed = await all(ann.entries.stream(desk, { where: `'Body' LIKE "toner,printer"`, sort: ['-WEIGHT'] }));
    expect(keysOf({ entries: streamed })).toBe('toner jam');
    await vi.waitFor(
      async () => {
        const { values } = await admin.server.statistics(['FTS_SRCH_COUNT', 'FTS_SRCH_TIME']);
        expect(values.FTS_SRCH_COUNT).toBeGreaterThanOrEqual(3);
        expect(values.FTS_SRCH_TIME).toBeGreaterThan(0);
      },
      { timeout: 30_000, interval: 200 },
    );
  });

  it('finds new words and a new index through a look-up that it has prepared', async () => {
    const schema = await filled({ a: 'alpha', b: 'betas' });
    for (let round = 0; round < 4; round++) {
      expect([await like('alphas', { schema }), await like('beta', { schema })]).toEqual(['a', 'b']);
    }
    for (const fullText of [false, true])
      await admin.fields.set(schema, 'Body', { type: { kind: 'character', fullText } });
    await admin.entries.create(schema, { 8: 'c', Body: 'alpha' });
    await install.queuesDrained();
    expect(await like('alphas', { schema })).toBe('a c');
  });

  it('follows the settings for stop words, case and wildcards', async () => {
    await admin.settings.set({ fullTextStopWords: ['the', 'of'] });
    expect([await like('the'), await like('the,vpn'), await like('out the toner')]).toEqual(['', 'vpn', 'toner']);
    await admin.settings.set({ fullTextCaseSensitive: true });
    const cased = ['printer', 'Printer', 'Pri%', 'pri%', '%am', 'J_m', 'vpn', '[vV][pP][nN]'];
    expect(await Promise.all(cased.map((it) => like(it)))).toEqual([
      'jam',
      'toner',
      'toner',
      'jam',
      'jam cafe',
      'cafe',
      '',
      'vpn',
    ]);
    await admin.settings.set({ fullTextCaseSensitive: false, fullTextMatch: 'forceBoth' });
    expect(await like('rint')).toBe('jam toner');
    await admin.settings.set({ fullTextMatch: 'remove' });
    expect([await like('%rint%'), await like('%failing%')]).toEqual(['', 'vpn']);
  });

  it('answers query by example by words, unless it asks for the whole text', async () => {
    const schema = new Schema(0, await admin.schemas.get(desk), await admin.fields.list(desk));
    const example = (typed) => found(queryFromExample(schema, new Map([[body, typed]]), { zone: 'UTC' }));
    expect(await example('RINT')).toBe('jam toner');
    expect(await example('café,vpn')).toBe('vpn cafe');
    expect([await example('=toner'), await example('=printer is out of TONER')]).toEqual(['', 'toner']);
    expect(await example('!=toner')).toBe('jam toner vpn cafe tokyo');
  });

  it('gives the same answers for words that are too common, or wildcards too wide, to list', async () => {
    const many = Array.from({ length: 1100 }, (_, at) => `n${at}x`).join(' ');
    const schema = await filled({ one: `common ${many}`, two: 'Common N7x end', other: 'x', empty: {} });
    // Rows without entries, as after a deletion that the indexer has yet to see.
    await sql(
      install,
      `INSERT INTO ${await indexOf(schema, body)}
        SELECT (jsonb_populate_record(t, jsonb_build_object('entry_id', 'gone' || n))).*
        FROM ${await indexOf(schema, body)} t, generate_series(1, 15000) n WHERE words @@ 'end'`,
    );
    expect(await like('common', { schema })).toBe('one two');
    expect(await found(`NOT 'Body' LIKE "common" OR '8' = "two"`, { schema })).toBe('two other');
    expect([await like('n%x', { schema }), await like('n%x end', { schema })]).toEqual(['one two', 'two']);
    expect(Object.keys(await weights(`'Body' LIKE "n%x,end"`, { schema }))).toEqual(['two', 'one']);
    expect(await ann.search('common end', { schemas: [schema], count: true, pageSize: 1 })).toMatchObject({ total: 1 });
    await admin.entries.create(schema, { 8: 'noted', Notes: 'common end' });
    await install.queuesDrained();
    const { hits } = await ann.search('common', { schemas: [schema] });
    expect(hits.map(({ title }) => title).sort()).toEqual(['noted', 'one', 'two']);
    expect(await ann.search('common end', { schemas: [schema], count: true, pageSize: 1 })).toMatchObject({ total: 2 });
    await admin.settings.set({ fullTextCaseSensitive: true });
    expect(await like('n%x', { schema })).toBe('one');
  });

  it('refuses what is past its limits, and says so', async () => {
    const words = (count) => Array.from({ length: count }, (_, at) => at.toString(36));
    const ored = (count, pattern) =>
      words(count)
        .map((word) => `'Body' LIKE "${pattern(word)}"`)
        .join(' OR ');
    const refusals = [
      [`'Body' LIKE "${words(10_000).join()}"`, /at most 1000 characters/],
      [`'Body' LIKE "${words(65).join(' ')}"`, /at most 64 words/],
      [ored(10_000, (word) => word), /at most 100 LIKEs/],
      [ored(10, (word) => words(200).join(`${word},`)), /1000 words in all/],
      [`'Body' LIKE "%${words(101).join(',%')}"`, /at most 100 words with/],
      [`'Body' LIKE "a\0b"`, /null|NUL/],
    ];
    for (const [where, reason] of refusals) expect((await refusalOf(found(where))).message).toMatch(reason);
    expect(Object.keys(await weights(ored(100, (word) => `z${word},%z${word},toner`)))).toEqual(['toner']);
  });

  it('searches the members of a join', async () => {
    const people = await filled({ toner: 'Knows lasers', jam: 'Mends rollers', nobody: 'Mends lasers' });
    const name = 'Desk with people';
    const of = (member, fieldId) => ({ origin: { member, fieldId }, ...open });
    await admin.schemas.create(
      {
        name,
        permissions: usableBy(groups.public),
        shape: { kind: 'join', primary: desk, secondary: people, outer: true, qualification: `$8$ = '8'` },
        fields: [
          { id: 1, ...open },
          text('Key', { id: 8, ...of('primary', 8) }),
          text('Skill', { id: 700, ...of('secondary', body) }),
          field('Notes', 'diary', { id: 701, ...of('primary', notes) }),
        ],
      },
      { allowReservedIds: true },
    );
    const where = `'Skill' LIKE "laser,mend" OR 'Notes' LIKE "routers,vendors"`;
    expect(await weights(where, { schema: name })).toEqual({
      jam: expect.any(Number),
      toner: expect.any(Number),
      vpn: expect.any(Number),
    });
    expect(Object.keys(await weights(where, { schema: name }))[0]).toBe('jam');
    expect(await found(`'Skill' NOT LIKE "laser"`, { schema: name })).toBe('jam');
  });
});

describe('the weight', () => {
  const where = `'Body' LIKE "red,green,blue"`;
  let schema;
  beforeAll(async () => {
    const alike = Object.fromEntries(['a', 'b', 'c'].map((key) => [key, 'red']));
    schema = await filled({
      ...alike,
      often: 'red '.repeat(300),
      all: 'red green blue',
      two: 'green blue',
      none: 'grey',
    });
  }, 60_000);

  it('grows with the number of terms, and then with their occurrences', async () => {
    const weighed = await weights(`${where} OR '8' = "none"`, { schema });
    expect(Object.keys(weighed)).toEqual(['all', 'two', 'often', 'a', 'b', 'c', 'none']);
    expect(weighed.all).toBeGreaterThan(66);
    expect(weighed.all).toBeLessThanOrEqual(100);
    expect(weighed.often).toBeGreaterThan(weighed.a);
    expect(weighed.none).toBe(0);
  });

  it('is the same however many words of other entries a wildcard stands for', async () => {
    const schema = await filled({ own: 'ink inks link' });
    const weight = async () => (await weights(`'Body' LIKE "%ink%"`, { schema })).own;
    const alone = await weight();
    await admin.entries.create(schema, { 8: 'x', Body: Array.from({ length: 900 }, (_, at) => `ink${at}`).join(' ') });
    await install.queuesDrained();
    expect([alone > 0, await weight()]).toEqual([true, alone]);
  });

  it('pages without gaps, also where weights are equal', async () => {
    const pages = [];
    for (let pageToken; pageToken !== undefined || pages.length === 0;) {
      const page = await ann.entries.list(schema, {
        where,
        sort: ['-WEIGHT'],
        fields: ['Body'],
        pageSize: 2,
        pageToken,
      });
      pages.push(keysOf(page));
      pageToken = page.nextPageToken;
    }
    expect(pages).toEqual(['all two', 'often a', 'b c']);
  });

  it('is null where no index was searched', async () => {
    expect(await weights(`'8' = "a"`, { schema })).toEqual({ a: null });
  });

  it('is a field in REST and on the command line', async () => {
    const { all: top } = await weights(where, { schema });
    const query = new URLSearchParams({ q: where, fields: 'values(WEIGHT)', sort: 'WEIGHT.desc', limit: '1' });
    const answer = await fetch(`${install.http}/api/arsys/v1/entry/${schema}?${query}`, {
      headers: { authorization: `AR-JWT ${ann.token}` },
    });
    expect((await answer.json()).entries).toMatchObject([{ values: { WEIGHT: top } }]);
    const flags = ['--where', where, '--fields', 'WEIGHT,Body', '--sort=-99', '--limit', '1'];
    expect((await install.cli(['entry', 'list', schema, ...flags])).stdout).toMatch(`red green blue  ${top}`);
  });
});

describe('plain LIKE', () => {
  const listed = (client, pattern, options) =>
    client.entries.list(desk, { where: `'Body' LIKE "${pattern}"`, ...options });
  async function expectFallback(client, reason) {
    const page = await listed(client, 'Printer%');
    expect([keysOf(page), numbers(page)]).toEqual(['toner', [9211]]);
    expect(page.messages[0].text).toMatch(reason);
    expect(await listed(client, '%rinters%')).toMatchObject({ entries: [{ description: 'jam' }], messages: [] });
  }

  it('answers those who ask for it', async () => {
    const page = await listed(ann, 'Printer%', { plainLike: true });
    expect([keysOf(page), numbers(page)]).toEqual(['toner', []]);
  });

  it('answers a user without a licence, who cannot search across schemas', async () => {
    const client = await install.addUser('unlicensed', { 'Full Text License Type': 'None' });
    await expectFallback(client, /no full-text seat/);
    // The limit of 64 words is the index's.
    expect(await listed(client, `%${'word '.repeat(70)}%`)).toMatchObject({ entries: [], messages: [] });
    expect(await numberOf(client.search('printer'))).toBe(665);
  });

  it('answers while an index is being built', async () => {
    await markIncomplete(desk);
    await expectFallback(ann, /being built/);
    expect(keysOf(await listed(ann, '%out of ton%'))).toBe('toner');
    const answer = await ann.search('printer', { schemas: [desk] });
    expect([answer.hits, numbers(answer)]).toEqual([[], [9213]]);
  });

  it('answers while the index is off', async () => {
    await switchOff();
    await expectFallback(ann, /is off/);
    expect(await numberOf(ann.search('printer'))).toBe(9212);
  });

  it('is what workflow uses', async () => {
    const schema = await newSchema(admin, [text('Found')]);
    const lookUp = (pattern) => `LOOKUP("${desk}", '8', 'Body' LIKE "${pattern}", IF NONE NULL, IF MANY FIRST)`;
    await newFilter(admin, schema, ['create'], [setFields({ Found: `${lookUp('printer')} + ${lookUp('Printer%')}` })]);
    expect((await admin.entries.create(schema, { 8: 'x' }, { returning: ['Found'] })).values).toEqual({
      Found: 'toner',
    });
  });

  it('is all that a watch can do', async () => {
    const where = `'Body' LIKE "printer"`;
    expect(await numberOf(ann.entries.watch(desk, { where }).next())).toBe(313);
    const watch = ann.entries.watch(desk, { where, plainLike: true });
    expect((await watch.next()).value.events).toEqual([]);
    await watch.return();
  });
});

describe('what a caller may not read', () => {
  const onOwn = { permissions: view(groups.submitter, groups.assignee, groups.assigneeGroup) };
  const team = text('Assignee Group', { id: 112 });
  let byField, byRow, hidden;
  beforeAll(async () => {
    const entries = {
      submitted: { 2: 'ann', Body: 'walrus', Secret: 'narwhal', Closed: 'orca' },
      assigned: { 4: 'ann', Body: 'walrus', Notes: 'narwhal' },
      team: { 112: '100;', Body: 'walrus', Secret: 'narwhal walrus walrus', Notes: 'walrus narwhal' },
      plain: { Body: 'walrus' },
    };
    const fields = (row, title) => [
      { id: 1, ...row },
      { id: 8, option: 'optional', ...title },
      indexed('Body', body),
      field('Notes', 'diary', { id: notes, type: { fullText: true }, ...onOwn }),
      indexed('Secret', secret, onOwn),
      indexed('Closed', 603, { permissions: [] }),
      team,
    ];
    byField = await filled(entries, fields(open, open));
    byRow = await filled(entries, fields(onOwn, { permissions: [] }));
    hidden = await filled({ a: 'orca' }, deskFields, { permissions: [{ group: groups.public, hidden: true }] });
    await filled({ a: 'orca' }, deskFields, { permissions: [] });
  }, 60_000);

  it('neither matches nor weighs in a list', async () => {
    const where = `'Secret' LIKE "narwhal" OR 'Notes' LIKE "narwhal"`;
    expect(await found(where, { schema: byField })).toBe('submitted assigned');
    expect(await found(where, { schema: byField, client: bob })).toBe('team');
    expect(await found(`'Secret' NOT LIKE "zebra"`, { schema: byField })).toBe('submitted');
    const weighed = await weights(`'Body' LIKE "walrus" OR ${where}`, { schema: byField });
    expect(weighed.team).toBe(weighed.plain);
    expect(await ann.entries.count(byRow, `'Body' LIKE "walrus"`)).toBe(2);
    expect(await numberOf(found(`'Closed' LIKE "orca"`, { schema: byField }))).toBe(333);
  });

  it('is not matched, weighed, counted or shown across schemas', async () => {
    const search = (client, words, schemas) => client.search(words, { schemas, count: true, pageSize: 4 });
    const titles = ({ hits }) => hits.map(({ title }) => title).sort();
    expect(titles(await search(ann, 'walrus narwhal', [byField]))).toEqual(['assigned', 'submitted']);
    expect(titles(await search(bob, 'walrus narwhal', [byField]))).toEqual(['team']);
    expect(titles(await search(ann, 'walrus', [byRow]))).toEqual(['', '']);
    expect((await search(ann, 'walrus')).total).toBe(6);

    const { hits } = await search(ann, 'walrus', [byField]);
    expect(new Set(hits.map(({ weight }) => weight)).size).toBe(1);
    expect(hits.flatMap(({ extracts }) => extracts.map((it) => it.field))).toEqual(Array(4).fill('Body'));

    expect((await search(admin, 'orca')).total).toBe(4);
    expect(await search(ann, 'orca')).toMatchObject({ hits: [], total: 0, messages: [] });
    expect((await search(ann, 'orca', [hidden])).total).toBe(1);
  });
});

describe('the search across schemas', () => {
  const lineOf = ({ field: name, runs }) =>
    `${name}: ${runs.map((it) => (it.hit ? `[${it.text}]` : it.text)).join('')}`;
  const lines = async (words, options) =>
    (await ann.search(words, { schemas: [desk], ...options })).hits.flatMap(({ extracts }) => extracts.map(lineOf));

  it.each([
    ['printing', []],
    ['printer calling', ['Body: The [printers] have a paper jam', 'Notes: [Called] the vendor']],
    ['"paper jams"', ['Body: The printers have a [paper jam]']],
    ['cafe JAM', ['Body: [Jam] and paper for the [Café]']],
    ['プリンタ 京', ['Body: 東[京]都の[プリンタ]が故障']],
    ['is out of toner printers', ['Body: [Printer] [is] [out] [of] [toner]']],
    ['is out of toner printers z', []],
    [`vpn' & !(\\ :`, ['Body: [VPN] fails: ERR_TIMEOUT at 10.0.0.1']],
    ['%', []],
  ])('finds and marks %j', async (words, expected) => expect(await lines(words)).toEqual(expected));

  it('takes the last word as a prefix only when asked', async () => {
    expect(await lines('toner pri')).toEqual([]);
    expect(await lines('toner pri', { prefix: true })).toEqual(['Body: [Printer] is out of [toner]']);
  });

  it('leaves out stop words, and says so', async () => {
    await admin.settings.set({ fullTextStopWords: ['why'] });
    const answer = await ann.search('why toner', { schemas: [desk] });
    expect([answer.hits.length, numbers(answer)]).toEqual([1, [9214]]);
  });

  it('ranks over all schemas, and pages without gaps', async () => {
    const summarised = [
      { id: 8, ...open, type: { kind: 'character', maxLength: 128, fullText: true } },
      deskFields[0],
      deskFields[2],
    ];
    await filled({ a: 'quokka', b: 'quokka', long: `quokka ${'and other words that go on '.repeat(3)}` });
    await filled({ c: 'quokka', Quokka: 'x', twice: 'quokka quokka' }, summarised);
    const titles = [];
    for (let pageToken; pageToken !== undefined || titles.length === 0;) {
      const page = await ann.search('quokkas', { pageSize: 2, pageToken, count: true });
      expect(page.total).toBe(6);
      titles.push(...page.hits.map(({ title }) => title));
      pageToken = page.nextPageToken;
      if (pageToken) expect(await numberOf(ann.search('other', { pageToken }))).toBe(9001);
    }
    expect(titles).toEqual(['Quokka', 'twice', 'b', 'a', 'c', 'long']);
  });

  it('shows the hit at the end of a long text', async () => {
    const schema = await filled({ long: `${'Lorem ipsum dolor. '.repeat(20_000)}Two Zébras ran.` });
    expect(await lines('zebra', { schemas: [schema] })).toEqual([
      expect.stringMatching(/^Body: ….{100,200} Two \[Zébras\] ran\.$/),
    ]);
  });

  it('refuses what it cannot do', async () => {
    const many = Array.from({ length: 33 }, (_, at) => at).join(' ');
    const calls = [
      ['x '.repeat(10_000)],
      [many],
      ['a\0b'],
      ['x', { pageSize: 101 }],
      ['x', { schemas: ['Nowhere'] }],
      ['x', { schemas: ['User'] }],
    ];
    expect(await Promise.all(calls.map((it) => numberOf(ann.search(...it))))).toEqual([
      9003, 9003, 9001, 9003, 303, 353,
    ]);
  });

  it('has a command, whose output is safe for a terminal', async () => {
    const schema = await filled({ 'Odd\x1b[2J': 'An \x1b]0;x\x07 axolotl\nswims' });
    const { stdout } = await install.cli(['search', 'swim', 'axolotls', '--count']);
    expect(stdout.replace(/\(\d+\)/, '(N)')).toBe(
      `${schema}  000000000000001  Odd\\u001b[2J  (N)\n    Body: An \\u001b]0;x\\u0007 *axolotl* *swims*\n1 hit\n`,
    );
    const json = JSON.parse((await install.cli(['search', 'axo', '--prefix', '--schema', schema, '--json'])).stdout);
    expect(json).toMatchObject({ hits: [{ schema, extracts: [{ field: 'Body' }] }], more: false });
  });
});

describe('full-text seats', () => {
  const floating = (name) => install.addUser(name, { 'Full Text License Type': 'Floating' });
  const holders = async () => (await admin.server.licences()).fullText.holders.map(({ login }) => login);

  it('float from user to user, across replicas, on logout or after the time-out', async () => {
    await admin.server.setInfo({ FTEXT_FLOAT: 1, FTEXT_TIMEOUT: 3 });
    const replica = await install.startService('entry-server');
    const first = await floating('first');
    await (await floating('second')).logout();
    const second = await install.login('second', passwordOf('second'), replica.address);
    expect([first, second].map(({ identity }) => [numbers(identity), identity.user.fullTextLicence])).toEqual([
      [[], 'floating'],
      [[9210], 'none'],
    ]);
    expect([await like('vpn', { client: first }), await like('vpn', { client: second })]).toEqual(['vpn', '']);
    expect((await admin.server.licences()).holders).toEqual([]);

    await first.logout();
    expect(await like('vpn', { client: second })).toBe('vpn');
    const third = await floating('third');
    const age = (minutes) =>
      sql(install, `UPDATE redress.floating_seats SET last_access = now() - interval '${minutes} min'`);
    await age(179);
    expect(await numberOf(third.search('vpn'))).toBe(665);
    await age(181);
    await third.search('vpn');
    expect(await holders()).toEqual(['third']);
    await vi.waitFor(
      async () => {
        const { values } = await admin.server.statistics(['NO_FULL_TOKEN', 'FULL_FLOATING']);
        expect(values).toEqual({ NO_FULL_TOKEN: 3, FULL_FLOATING: 1 });
      },
      { timeout: 30_000, interval: 200 },
    );
  });

  it('limit the users with a fixed licence', async () => {
    const { used } = (await admin.server.licences()).fullText.fixed;
    expect(await numberOf(admin.settings.set({ fullTextFixedLicences: used - 1 }))).toBe(9153);
    const { stdout } = await install.cli(['license', '--full-text', '--fixed', String(used)]);
    onTestFinished(() => admin.settings.set({ fullTextFixedLicences: 0 }));
    expect(stdout).toMatch(new RegExp(`^Fixed +${used} +${used}$`, 'm'));

    const add = (licence) =>
      admin.entries.create('User', { 'Login Name': 'extra', 'Full Name': 'x', 'Full Text License Type': licence });
    expect(await refusalOf(add('Fixed'))).toMatchObject({
      number: 9150,
      messages: [{ field: 'Full Text License Type' }],
    });
    await add('None');
    expect(await admin.users.list()).toContainEqual(
      expect.objectContaining({ login: 'extra', fullTextLicence: 'none' }),
    );
  });
});
