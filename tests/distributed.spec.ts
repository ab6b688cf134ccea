import { createHash, randomBytes, randomUUID } from 'node:crypto';
import { mkdtemp, readFile, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { connect } from '@redress/client';
import { PeerTokens } from '@redress/service-kit';
import { reservePort } from '@redress/testing';
import { afterAll, afterEach, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { choices, field, groups, message, newFilter, push, run, setFields, text } from './support/definitions.js';
import {
  mapping,
  patience,
  register,
  secretOf,
  settled,
  sharedSchema,
  startSites,
  stopSites,
  tableAt,
  usualFields,
} from './support/distributed.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let sites, a, b, c, logs;

beforeAll(async () => {
  logs = await mkdtemp(join(tmpdir(), 'redress-test-'));
  // Longer than a test's patience, so that none passes by a time-out.
  const env = { REDRESS_LOG_DIR: logs, REDRESS_DSO_TIMEOUT_MS: '600000' };
  [a, b, c] = sites = await startSites(['A', 'B', 'C'], { env });
});
afterAll(() => Promise.all([stopSites(sites), rm(logs, { recursive: true })]));
afterEach(async () => {
  for (const { link } of sites) link.open();
  await Promise.all(sites.map(({ distributed }) => distributed.cancel({})));
});

const rest = () => settled(...sites);
const create = async (site, schema, values = {}) => (await site.entries.create(schema, values)).id;
const valuesAt = async (site, schema, id) => (await site.entries.get(schema, id)).values;
const serialAt = async (site, schema, id) => (await valuesAt(site, schema, id)).Serial;
const notesAt = async (site, schema, id) => (await valuesAt(site, schema, id)).Log?.map((item) => item.text);
const rolesOf = (schema, id, among = sites) =>
  Promise.all(among.map(async ({ distributed }) => (await distributed.custody(schema, id))?.role));
const failuresAt = async (site) => (await site.distributed.pending({ onlyFailed: true })).map(({ reason }) => reason);
const custom = (rules) => ({
  kind: 'custom',
  rules: Object.entries(rules).map(([target, value]) => ({ target, value })),
});

async function send(site, schema, id, to) {
  await site.distributed.transfer(schema, id, to);
  await rest();
}

async function giveBack(site, schema, id) {
  await site.distributed.return(schema, id);
  await rest();
}

async function edit(site, schema, id, values) {
  await site.entries.set(schema, id, values);
  await rest();
}

/** An entry that A has sent to B. */
async function sent(terms = {}, fields = usualFields) {
  const schema = await sharedSchema(sites, fields);
  const name = await mapping(a, b, schema, terms);
  const id = await create(a, schema, { Serial: 'first', Log: 'at A' });
  await send(a, schema, id);
  return { schema, id, name };
}

describe('ownership', () => {
  it('goes from A to B to C, where a change is seen at A, and returns', async () => {
    const { schema, id } = await sent();
    await mapping(b, c, schema);
    await edit(b, schema, id, { Log: 'at B', Status: 'Assigned' });
    await send(b, schema, id);
    expect(await rolesOf(schema, id)).toEqual(['copy', 'copy', 'master']);

    await edit(c, schema, id, { Serial: 'from C', Log: 'at C', Status: 'Fixed' });
    const atC = await valuesAt(c, schema, id);
    expect(await valuesAt(a, schema, id)).toEqual(atC);
    expect(atC.Serial).toBe('from C');
    expect(Object.keys(atC['Status History'])).toEqual(['New', 'Assigned', 'Fixed']);
    const refused = await refusalOf(a.entries.set(schema, id, { Serial: 'x' }));
    expect([refused.number, refused.message]).toEqual([376, expect.stringContaining('at "C", by way of "B"')]);
    expect(await numberOf(b.entries.delete(schema, id))).toBe(376);

    await giveBack(c, schema, id);
    expect(await rolesOf(schema, id)).toEqual(['copy', 'master', 'copy']);
    await giveBack(b, schema, id);
    expect(await rolesOf(schema, id)).toEqual(['master', 'copy', 'copy']);
    await edit(a, schema, id, { Log: 'home' });
    expect(await notesAt(a, schema, id)).toEqual(['at A', 'at B', 'at C', 'home']);
    expect(await numberOf(a.distributed.return(schema, id))).toBe(9230);
    expect(await Promise.all(sites.map(failuresAt))).toEqual([[], [], []]);
  });

  it('comes round to an earlier owner without a duplicate, and keeps equal notes apart', async () => {
    const { schema, id } = await sent({ duplicateAction: 'createNew' });
    await mapping(b, c, schema);
    await mapping(c, a, schema, { duplicateAction: 'createNew' });
    const twin = { user: 'ann', time: new Date('2020-01-01T00:00:00Z'), text: 'twin' };
    await b.entries.merge(schema, { 1: id, Log: [twin, twin] }, { mode: 'update' });
    await send(b, schema, id);
    await send(c, schema, id);
    expect(await a.distributed.custody(schema, id)).toMatchObject({ role: 'master', epoch: 4 });
    expect(await numberOf(a.distributed.return(schema, id))).toBe(9230);

    await edit(a, schema, id, { Log: 'round' });
    await send(a, schema, id);
    await giveBack(b, schema, id);
    expect(await rolesOf(schema, id)).toEqual(['master', 'copy', 'copy']);
    for (const site of sites) {
      expect(await site.entries.count(schema)).toBe(1);
      expect(await notesAt(site, schema, id)).toEqual(['at A', 'twin', 'twin', 'round']);
    }
  });

  it('refuses every way to change a copy', async () => {
    const { schema, id } = await sent();
    const other = await sharedSchema([a]);
    await newFilter(
      a.admin,
      other,
      ['create'],
      [push(schema, { Serial: '"pushed"' }, { qualification: `'1' = "${id}"` })],
    );
    const partner = await sharedSchema([a]);
    await a.admin.schemas.create({
      name: 'Joined',
      shape: { kind: 'join', primary: schema, secondary: partner, outer: false, qualification: `'Status' = $Status$` },
      fields: [{ name: 'Serial', origin: { member: 'primary', fieldId: 536870914 } }],
    });
    await a.admin.escalations.create({
      name: 'Touch',
      schemas: [schema],
      schedule: { kind: 'interval', seconds: 86_400 },
      qualification: `'Serial' = "first"`,
      actions: [setFields({ Serial: '"escalated"' })],
    });

    expect(await numberOf(a.entries.set(schema, id, { Log: 'note' }))).toBe(376);
    for (const mode of ['update', 'overwrite']) {
      expect(await numberOf(a.entries.merge(schema, { 1: id, Serial: 'x' }, { mode, skipFilters: true }))).toBe(376);
    }
    const { rows } = await a.entries.mergeMany(schema, [1, 'Serial'], [[id, 'bulk']], { mode: 'update' });
    expect(rows).toMatchObject([{ result: 'rejected', messages: [{ number: 376 }] }]);
    await create(a, partner);
    const [joined] = (await a.entries.list('Joined')).entries;
    expect(await numberOf(a.entries.set('Joined', joined.id, { Serial: 'joined' }))).toBe(376);
    expect(await numberOf(a.entries.create(other, { Serial: 'x' }))).toBe(376);
    const { run: escalated } = await a.admin.calls.runEscalation({ name: 'Touch', wait: true });
    expect(escalated.firstFailures).toMatchObject([{ number: 376 }]);
    expect(await numberOf(a.distributed.transfer(schema, id))).toBe(376);
    expect(await valuesAt(a, schema, id)).toMatchObject({ Serial: 'first', Log: [{ text: 'at A' }] });
  });

  it.each(['hourly', 'daily', 'onReturn', 'never'])('sends updates %s, and all with the return', async (update) => {
    const { schema, id } = await sent({ update });
    await edit(b, schema, id, { Serial: 'second' });
    await edit(b, schema, id, { Serial: 'third' });
    expect(await serialAt(a, schema, id)).toBe('first');

    const delay = { hourly: 3600, daily: 86_400 }[update];
    const waiting = (await b.distributed.pending({ schema })).map((it) => [it.state, it.nextTryTime - it.createTime]);
    expect(waiting).toEqual(delay ? [['scheduled', delay]] : []);
    await b.distributed.retry({ peer: 'a' });
    await rest();
    expect(await serialAt(a, schema, id)).toBe(delay ? 'third' : 'first');
    await b.entries.set(schema, id, { Serial: 'last' });
    await giveBack(b, schema, id);
    expect(await serialAt(a, schema, id)).toBe('last');
  });
});

describe('the other modes', () => {
  it('keeps a data-only copy in step, and deletes it', async () => {
    const { schema, id } = await sent({ transferMode: 'dataOnly' });
    expect(await numberOf(b.entries.set(schema, id, { Serial: 'x' }))).toBe(376);
    await edit(a, schema, id, { Serial: 'second', Log: 'more' });
    expect(await valuesAt(b, schema, id)).toEqual(await valuesAt(a, schema, id));

    await a.distributed.deleteCopies(schema, id);
    await rest();
    await edit(a, schema, id, { Serial: 'third' });
    expect(await b.entries.count(schema)).toBe(0);
    expect((await a.distributed.custody(schema, id)).copies).toEqual([]);
  });

  it('sends a data-only copy nothing while its mapping is disabled', async () => {
    const { schema, id, name } = await sent({ transferMode: 'dataOnly' });
    await a.admin.mappings.set(name, { enabled: false });
    await a.entries.set(schema, id, { Serial: 'second' });
    await expect
      .poll(() => a.distributed.pending({ schema }), patience)
      .toMatchObject([{ state: 'retrying', reason: expect.stringContaining('is disabled') }]);
    expect(await serialAt(b, schema, id)).toBe('first');

    await a.admin.mappings.set(name, { enabled: true });
    await rest();
    expect(await serialAt(b, schema, id)).toBe('second');
  });

  it('refreshes a data-only copy by another transfer, also from a new master', async () => {
    const { schema, id } = await sent({ transferMode: 'dataOnly', update: 'never' });
    await edit(a, schema, id, { Serial: 'second' });
    expect(await serialAt(b, schema, id)).toBe('first');
    await send(a, schema, id);
    expect(await serialAt(b, schema, id)).toBe('second');

    await send(a, schema, id, { mapping: await mapping(a, c, schema) });
    await c.entries.set(schema, id, { Serial: 'third' });
    await send(c, schema, id, { mapping: await mapping(c, b, schema, { transferMode: 'dataOnly' }) });
    expect(await valuesAt(b, schema, id)).toMatchObject({ Serial: 'third', Log: [{ text: 'at A' }] });
    expect(await b.distributed.custody(schema, id)).toMatchObject({ role: 'copy', masterAt: 'C' });
  });

  it('makes an independent copy, which is not for the sender to delete', async () => {
    const { schema, id } = await sent({ transferMode: 'independent' });
    await a.entries.set(schema, id, { Serial: 'at A' });
    await edit(b, schema, id, { Serial: 'at B' });
    expect([await serialAt(a, schema, id), await serialAt(b, schema, id)]).toEqual(['at A', 'at B']);

    await a.entries.delete(schema, id);
    await a.distributed.deleteCopies(schema, id, { peer: 'B', toSchema: schema });
    await rest();
    expect(await failuresAt(a)).toEqual([expect.stringContaining('is not for "A" to delete')]);
    expect(await b.entries.count(schema)).toBe(1);
  });

  it('copies and deletes, and leaves a copy if a filter forbids the deletion', async () => {
    const { schema, id } = await sent({ transferMode: 'copyAndDelete' });
    expect(await a.entries.count(schema)).toBe(0);
    await b.entries.set(schema, id, { Log: 'mine' });

    await newFilter(a.admin, schema, ['delete'], [message('error', 'Keep it')]);
    const kept = await create(a, schema);
    await send(a, schema, kept);
    expect(await rolesOf(schema, kept, [a, b])).toEqual(['copy', 'master']);
    expect(await failuresAt(a)).toEqual([expect.stringContaining('Keep it')]);
  });
});

describe('duplicates', () => {
  it('fail until the mapping is changed, get a new id, or are overwritten', async () => {
    const schema = await sharedSchema([a, b]);
    const name = await mapping(a, b, schema);
    const [one, two] = [await create(a, schema, { Serial: 'A1' }), await create(a, schema, { Serial: 'A2' })];
    for (const Serial of ['B1', 'B2']) await create(b, schema, { Serial, Log: 'theirs' });

    await send(a, schema, one);
    expect(await failuresAt(a)).toEqual([expect.stringContaining(`already has an entry "${one}"`)]);
    await a.entries.set(schema, one, { Log: 'still mine' });
    await a.admin.mappings.set(name, { duplicateAction: 'createNew' });
    await a.distributed.retry({ onlyFailed: true });
    await rest();
    const { entryId } = (await a.distributed.custody(schema, one)).source;
    expect([await serialAt(b, schema, one), await serialAt(b, schema, entryId)]).toEqual(['B1', 'A1']);
    await edit(b, schema, entryId, { Serial: 'back' });
    expect(await serialAt(a, schema, one)).toBe('back');

    await a.admin.mappings.set(name, { duplicateAction: 'overwrite' });
    await send(a, schema, two);
    expect(await valuesAt(b, schema, two)).toMatchObject({ Serial: 'A2', Log: null });
  });

  it('are found by the match qualification, whatever a value holds', async () => {
    const schema = await sharedSchema([a, b]);
    const terms = {
      transferMode: 'independent',
      duplicateAction: 'overwrite',
      matchQualification: `'Serial' = $Serial$`,
    };
    await mapping(a, b, schema, terms);
    const theirs = [await create(b, schema), await create(b, schema, { Serial: 'S' })];
    const ours = [];
    for (const Serial of ['S', '" OR 1 = 1 OR "', null]) ours.push(await create(a, schema, { Serial, 8: 'from A' }));
    await send(a, schema, ours);

    const summaries = await Promise.all(theirs.map(async (id) => (await valuesAt(b, schema, id))['Short Description']));
    expect(summaries).toEqual([null, 'from A']);
    expect(await b.entries.count(schema)).toBe(4);
  });
});

describe('maps', () => {
  const level = (id, ...labels) => field('Level', 'selection', { id, type: choices(...labels) });

  it('go by names and labels, or by rules with a return map', async () => {
    const schema = await sharedSchema([a], [...usualFields, level(536870920, 'Low', 'High'), text('Private')]);
    const theirs = [usualFields[0], field('Log', 'diary', { id: 600000001 }), text('Serial', { id: 600000002 })];
    const toSchema = await sharedSchema([b], [...theirs, level(600000003, 'High', 'Low')]);
    const sameNames = { kind: 'sameNames' };
    const byNames = await mapping(a, b, schema, { toSchema, map: sameNames, returnMap: sameNames });
    const byRules = await mapping(a, b, schema, {
      toSchema,
      map: custom({ 8: '"From A: " + $Serial$', Log: '$Log$' }),
      returnMap: custom({ Serial: 'UPPER($600000002$)', Log: '"Seen at B"' }),
    });
    const values = { Serial: 's', Level: 'High', Log: 'note', Private: 'p' };
    const [one, two] = [await create(a, schema, values), await create(a, schema, values)];

    await send(a, schema, one, { mapping: byNames });
    expect(await valuesAt(b, toSchema, one)).toMatchObject({ Serial: 's', Level: 'High', Log: [{ text: 'note' }] });
    await edit(b, toSchema, one, { Level: 'Low' });
    expect(await valuesAt(a, schema, one)).toMatchObject({ Level: 'Low', Private: 'p' });

    await send(a, schema, two, { mapping: byRules });
    expect(await valuesAt(b, toSchema, two)).toMatchObject({ 'Short Description': 'From A: s', Serial: null });
    await edit(b, toSchema, two, { Serial: 'x' });
    await edit(b, toSchema, two, { Serial: 'y' });
    expect([await serialAt(a, schema, two), await notesAt(a, schema, two)]).toEqual(['Y', ['note', 'Seen at B']]);
    expect(await numberOf(a.distributed.transfer(schema, await create(a, schema)))).toBe(374);
  });

  it('enforce patterns and required fields only if told to', async () => {
    const schema = await sharedSchema([a]);
    const strict = [text('Serial', { id: 536870914, type: { pattern: '$DIGIT$' } }), { id: 8, option: 'required' }];
    await sharedSchema([b], strict, schema);
    const name = await mapping(a, b, schema);
    const id = await create(a, schema, { Serial: 'letters' });
    await send(a, schema, id);
    expect(await failuresAt(a)).toEqual([expect.stringMatching(/(?=.*required)(?=.*"letters")/)]);

    await a.admin.mappings.set(name, { enforcePatterns: false, enforceRequired: false });
    await a.distributed.retry({});
    await rest();
    expect(await serialAt(b, schema, id)).toBe('letters');
  });

  it('show the custody in fields 301 to 311, and yield to the others', async () => {
    const coded = (name, id, ...labels) => field(name, 'selection', { id, type: choices(...labels) });
    const schema = await sharedSchema(sites, [
      ...usualFields,
      coded('Transfer', 301, 'Success', 'Retry', 'Failure', 'Timeout', 'Canceled'),
      coded('Master', 303, 'No', 'Yes'),
      ...Object.entries({ Via: 300, Current: 305, History: 309, From: 311, To: 313 }).map(([name, id]) =>
        text(name, { id }),
      ),
      field('Mode', 'integer', { id: 315 }),
    ]);
    const name = await mapping(a, b, schema, { transferMode: 'independent' });
    const id = await create(a, schema, { Via: name, To: 'C', Mode: 1 });
    c.link.cut();
    await a.distributed.transfer(schema, id);
    await expect.poll(async () => (await valuesAt(a, schema, id)).Transfer, patience).toBe('Retry');
    c.link.open();
    await rest();
    await edit(c, schema, id, { Serial: 'changed' });

    expect(await valuesAt(a, schema, id)).toMatchObject({
      Transfer: 'Success',
      Master: 'No',
      Current: 'C',
      From: null,
    });
    const History = expect.stringContaining('ownership from A');
    expect(await valuesAt(c, schema, id)).toMatchObject({ Master: 'Yes', Current: 'C', From: 'A', To: null, History });
  });

  it('finish a hand-over that a unique index keeps from being shown', async () => {
    const schema = await sharedSchema([a], [...usualFields, text('Current', { id: 305, type: { maxLength: 64 } })]);
    await sharedSchema([b], usualFields, schema);
    await a.admin.schemas.set(schema, { indexes: [{ fields: ['Current'], unique: true }] });
    await mapping(a, b, schema);
    for (const Current of ['one', 'two']) {
      const id = await create(a, schema, { Current });
      await send(a, schema, id);
      expect(await rolesOf(schema, id, [a, b])).toEqual(['copy', 'master']);
    }
  });

  it('carry files, each only once, and more text than one request holds', async () => {
    const schema = await sharedSchema([a, b], [...usualFields, field('File', 'attachment', { id: 536870915 })]);
    await mapping(a, b, schema);
    const digestAt = async (site) => {
      const hash = createHash('sha256');
      for await (const bytes of (await site.admin.attachments.download(schema, id, 'File')).content) hash.update(bytes);
      return hash.digest('hex');
    };
    const upload = (site, bytes) => site.admin.attachments.upload({ name: 'a.bin', content: randomBytes(bytes) });
    const Serial = `x${'😀'.repeat(600_000)}`;
    const id = await create(a, schema, { File: await upload(a, 2_000_000) });
    const large = await create(a, schema, { Serial });
    for (const letter of 'abc') await a.entries.set(schema, large, { Log: letter.repeat(5_500_000) });
    await send(a, schema, [id, large]);
    expect(await failuresAt(a)).toEqual([]);
    expect(await digestAt(b)).toBe(await digestAt(a));
    const atB = await valuesAt(b, schema, large);
    expect([atB.Serial === Serial, ...atB.Log.map((item) => item.text.length)]).toEqual([true, 5.5e6, 5.5e6, 5.5e6]);

    const fileAtA = async () => (await a.entries.get(schema, id, { fields: ['File'] })).values.File;
    const before = await fileAtA();
    await edit(b, schema, id, { Serial: 'short' });
    expect(await fileAtA()).toEqual(before);
    await edit(b, schema, id, { File: await upload(b, 0) });
    expect(await fileAtA()).toMatchObject({ name: 'a.bin', bytes: 0 });
  });
});

describe('workflow', () => {
  it('transfers, returns and deletes, and runs the filters on merge at the receiver', async () => {
    const schema = await sharedSchema([a, b]);
    const name = await mapping(a, b, schema);
    await newFilter(a.admin, schema, ['create'], [run(`Distributed-Transfer -m "${name}" -p pool`)]);
    await newFilter(b.admin, schema, ['merge'], [setFields({ Log: '"Arrived as " + $USER$' })]);
    await newFilter(b.admin, schema, ['set'], [run('Distributed-Return')], { qualification: `'Status' = "Fixed"` });
    await newFilter(a.admin, schema, ['delete'], [run(`Distributed-Delete -e $1$ -s B -f "${schema}"`)]);
    await a.admin.mappings.set(name, { name: 'Renamed one' });

    const { trace } = await a.entries.create(schema, {}, { dryRun: true });
    expect(JSON.stringify(trace)).toContain('distributed transfer, mapping \\"Renamed one\\"');
    const id = await create(a, schema);
    await rest();
    expect(await b.entries.count(schema)).toBe(1);
    expect(await notesAt(a, schema, id)).toEqual(['Arrived as Distributed Server']);

    await edit(b, schema, id, { Status: 'Fixed' });
    expect(await rolesOf(schema, id, [a, b])).toEqual(['master', 'copy']);
    await a.entries.delete(schema, id);
    await rest();
    expect(await b.entries.count(schema)).toBe(0);
  });

  it('transfers from an escalation, and refuses a faulty command', async () => {
    const schema = await sharedSchema([a, b]);
    await mapping(a, b, schema);
    const id = await create(a, schema, { Serial: 'late' });
    await a.admin.escalations.create({
      name: 'Hand over',
      schemas: [schema],
      schedule: { kind: 'interval', seconds: 86_400 },
      qualification: `'Serial' = "late"`,
      actions: [run('Distributed-Transfer -s B')],
    });
    await a.admin.calls.runEscalation({ name: 'Hand over', wait: true });
    await rest();
    expect(await rolesOf(schema, id, [a, b])).toEqual(['copy', 'master']);
    const faulty = await refusalOf(newFilter(a.admin, schema, ['set'], [run('Distributed-Return -x 1')]));
    expect(faulty.message).toContain('takes -p, not "-x"');
  });

  it('stops transfers and updates that would go round for ever', async () => {
    const schema = await sharedSchema(sites);
    for (const [at, site] of sites.entries()) {
      await mapping(site, sites[(at + 1) % 3], schema, { transferMode: 'independent', duplicateAction: 'createNew' });
      await newFilter(site.admin, schema, ['create', 'merge'], [run('Distributed-Transfer')]);
    }
    await create(a, schema);
    await rest();
    expect(await Promise.all(sites.map(({ entries }) => entries.count(schema)))).toEqual([1, 1, 1]);
    expect(await failuresAt(c)).toEqual([expect.stringContaining('loop')]);

    // Each side has the other's entry as a copy, and changes its own whenever that is updated.
    const pair = await sharedSchema([a, b]);
    for (const [site, other] of [
      [a, b],
      [b, a],
    ]) {
      await mapping(site, other, pair, { transferMode: 'dataOnly' });
      await site.entries.merge(pair, { 1: site.name });
      await send(site, pair, site.name);
    }
    for (const site of [a, b]) {
      const answer = push(pair, { Log: '"echo"' }, { qualification: `'1' = "${site.name}"` });
      await newFilter(site.admin, pair, ['merge'], [answer]);
    }
    await edit(a, pair, 'A', { Log: 'call' });
    expect([await notesAt(b, pair, 'A'), await notesAt(a, pair, 'B')]).toEqual([['call'], ['echo']]);
  });
});

describe('guards', () => {
  it('keep a peer out of closed schemas, and away from the entries of others', async () => {
    const { schema, id } = await sent();
    await create(c, schema);
    const name = await mapping(c, a, schema, { duplicateAction: 'overwrite' });
    await send(c, schema, id);
    await send(c, schema, id, { mapping: name, peer: 'B' });
    await send(c, schema, id, { toSchema: 'User' });
    expect(await failuresAt(c)).toEqual([
      expect.stringContaining('is not for "C" to overwrite'),
      expect.stringContaining('is not for "C" to overwrite'),
      expect.stringContaining('No schema "User" is open'),
    ]);
    expect(await rolesOf(schema, id)).toEqual(['copy', 'master', 'master']);
  });

  it('take a delivery once, refuse it after its withdrawal, and want the deed for a hand-over', async () => {
    const { schema, id } = await sent();
    const asC = connect({ server: a.install.grpc, token: new PeerTokens().issue('C', secretOf(a, c)) });
    onTestFinished(() => asC.close());
    const { install } = await asC.calls.identifyInstall({});
    const [{ custody }] = await a.sql(`SELECT custody FROM ${await tableAt(a, schema)}`);
    const sender = { ...custody.source.entry };
    const deliver = async (own) => {
      const target = { install, schemaId: 0, schema, entryId: own.entryId ?? '' };
      const delivery = { id: randomUUID(), sender, target, via: [], epoch: 9, version: 9, chain: [], ...own };
      const values = new Map([['Serial', { type: 'character', value: 'from C' }]]);
      const part = { delivery: { ...delivery, matchValues: new Map() }, values, last: true };
      return (await asC.calls.deliverEntry([{ part }])).delivered;
    };

    const repeated = { id: randomUUID(), purpose: 'independent' };
    const [first, second] = await Promise.all([deliver(repeated), deliver(repeated)]);
    expect(second).toEqual(first);
    const withdraw = (offer) => asC.calls.withdrawOffer({ id: offer, fromInstall: sender.install, toInstall: install });
    expect((await withdraw(repeated.id)).receipt).toEqual(first.receipt);
    const late = randomUUID();
    expect((await withdraw(late)).receipt).toBeUndefined();
    expect(await numberOf(deliver({ id: late, purpose: 'independent' }))).toBe(9234);
    expect(await a.entries.count(schema)).toBe(2);

    const onCopy = { entryId: id, lineage: custody.lineage };
    expect(await deliver({ ...onCopy, purpose: 'update' })).toMatchObject({ unlinked: true });
    expect(await numberOf(deliver({ ...onCopy, purpose: 'delete' }))).toBe(9231);
    expect(await numberOf(deliver({ ...onCopy, purpose: 'dataOnly' }))).toBe(9231);
    expect(await numberOf(deliver({ ...onCopy, purpose: 'return' }))).toBe(9001);
    expect(await serialAt(a, schema, id)).toBe('first');
  });

  it('keep fields 300 to 317 from peers and subadministrators, and from giving a group away', async () => {
    const reserved = { allowReservedId: true };
    const { schema, id } = await sent({ map: custom({ 1: '$1$', Serial: '$Serial$', 313: '"C"' }) }, [
      ...usualFields,
      text('To', { id: 313 }),
    ]);
    expect(await valuesAt(b, schema, id)).toMatchObject({ Serial: 'first', To: null });

    await a.install.addGroup('Deputies', 70);
    await a.admin.schemas.set(schema, { subadministratorGroups: [70] });
    const sam = await a.install.addUser('sam', { groups: [groups.sub, 70] });
    await sam.fields.create(schema, text('Current', { id: 305 }), reserved);
    expect(await numberOf(sam.fields.create(schema, text('There', { id: 312 }), reserved))).toBe(304);
    expect(await numberOf(newFilter(sam, schema, ['set'], [run('Distributed-Transfer')]))).toBe(304);

    await a.admin.fields.create('Group', field('Mode', 'integer', { id: 315 }), reserved);
    await mapping(a, b, 'Group', { transferMode: 'dataOnly' });
    for (const Mode of [1, 3]) {
      const group = await create(a, 'Group', {
        'Group Name': `G${Mode}`,
        'Group ID': 80 + Mode,
        'Group Type': 'View',
        Mode,
      });
      expect((await refusalOf(a.distributed.transfer('Group', group))).message).toContain('only copies can be sent');
    }
  });

  it('tell a peer neither what workflow has read nor where the entry server is', async () => {
    const schema = await sharedSchema([a, b], [...usualFields, field('Count', 'integer')]);
    await mapping(b, a, schema);
    await a.admin.schemas.create({ name: 'Closed' });
    await create(a, 'Closed', { 8: 'hush-hush' });
    await newFilter(a.admin, schema, ['merge'], [setFields({ Count: `LOOKUP("Closed", '8', 1 = 1)` })]);
    expect((await refusalOf(a.entries.merge(schema, {}))).message).toContain('hush-hush');
    await send(b, schema, await create(b, schema));
    expect(await failuresAt(b)).toEqual([expect.stringMatching(/^(?!.*hush).*The filter .* failed/)]);

    const closedPort = await reservePort();
    const replica = await a.install.startService('dso-server', { REDRESS_ENTRY_SERVERS: `127.0.0.1:${closedPort}` });
    onTestFinished(() => replica.stop());
    const asC = connect({ server: replica.address, token: new PeerTokens().issue('C', secretOf(a, c)) });
    onTestFinished(() => asC.close());
    const refused = await refusalOf(asC.calls.deliverEntry([{ part: { values: new Map(), last: true } }]));
    expect(refused.message).toBe('Its entry server does not answer.');
  });

  it("send nothing to another install at a peer's address, and freeze nothing for it", async () => {
    const { schema, id } = await sent();
    const pointAt = async (site) => {
      await b.admin.peers.set('A', { address: site.link.address });
      await b.admin.peers.setCredentials('A', { secret: secretOf(b, site) });
    };
    onTestFinished(() => pointAt(a));
    await pointAt(c);
    await edit(b, schema, id, { Serial: 'second' });
    await giveBack(b, schema, id);
    expect(await failuresAt(b)).toEqual(Array(2).fill(expect.stringMatching(/^Another install/)));
    expect(await rolesOf(schema, id, [a, b])).toEqual(['copy', 'master']);
  });

  it('leave operations to administrators, and the peer calls to peers', async () => {
    const { schema, id } = await sent();
    const { distributed } = await a.install.addUser('ann');
    const calls = [
      ...[distributed.transfer(schema, id), distributed.takeOver(schema, id), distributed.abandonPeer('B')],
      ...[distributed.pending(), distributed.outcomes([]), distributed.cancel({}), distributed.peerStates()],
    ];
    expect(await Promise.all(calls.map(numberOf))).toEqual(calls.map(() => 304));
    expect(await numberOf(distributed.custody(schema, id))).toBe(353);
    expect(await numberOf(a.admin.calls.identifyInstall({}))).toBe(623);
  });
});

describe('pending operations', () => {
  const statesAt = async (site) => (await site.distributed.pending()).map(({ state }) => state);

  it('wait for a peer that hangs without delaying another, and freeze nothing', async () => {
    const schema = await sharedSchema(sites);
    await mapping(a, b, schema);
    await mapping(a, c, schema);
    const [one, two] = [await create(a, schema), await create(a, schema)];
    await a.admin.peers.test('B');
    const { held } = b.link.hold('answers');
    await a.distributed.transfer(schema, one, { peer: 'B' });
    await expect.poll(() => held().length, patience).toBeGreaterThan(0);
    await a.distributed.transfer(schema, two, { peer: 'C' });
    await expect.poll(() => c.entries.count(schema), patience).toBe(1);
    await a.entries.set(schema, one, { Log: 'meanwhile' });
    b.link.cut();
    b.link.open();
    await rest();
    expect(await notesAt(b, schema, one)).toEqual(['meanwhile']);
  });

  it('time out, are counted and logged, and go on after a retry', async () => {
    const port = await reservePort();
    const replica = await a.install.startService('dso-server', { REDRESS_METRICS_PORT: String(port) });
    onTestFinished(() => replica.stop());
    await a.admin.settings.set({ debugMode: 32768 });
    const schema = await sharedSchema([a, b]);
    await mapping(a, b, schema, { retrySeconds: 1 });
    const id = await create(a, schema);
    b.link.cut();
    await a.distributed.transfer(schema, id);
    await expect.poll(() => statesAt(a), patience).toEqual(['timedOut']);
    expect((await a.distributed.peerStates())[0]).toMatchObject({ peer: 'B', state: 'unreachable', failed: 1 });
    expect(await (await fetch(`http://127.0.0.1:${port}/metrics`)).text()).toMatch(/dso_failed\{peer="B".*\} 1/);

    b.link.open();
    await a.distributed.retry({});
    await rest();
    expect(await rolesOf(schema, id, [a, b])).toEqual(['copy', 'master']);
    const log = () => readFile(join(logs, 'ardist.log'), 'utf8').catch(() => '');
    await expect.poll(log, patience).toMatch(/"event":"done".*"kind":"transfer","peer":"B"/);
  });

  it('have an outcome that tells done from cancelled', async () => {
    const schema = await sharedSchema([a, b]);
    await mapping(a, b, schema);
    b.link.cut();
    const ids = [await create(a, schema), await create(a, schema)];
    const { operationIds } = await a.distributed.transfer(schema, ids);
    const outcomes = () => a.distributed.outcomes([...operationIds, randomUUID(), 'no id']);
    await expect.poll(outcomes, patience).toEqual(['pending', 'pending', 'unknown', 'unknown']);
    await a.distributed.cancel(operationIds.slice(1));
    b.link.open();
    await rest();
    expect(await outcomes()).toEqual(['done', 'cancelled', 'unknown', 'unknown']);
  });

  it('end their pause at SIGUSR2', async () => {
    const schema = await sharedSchema([a, b]);
    const name = await mapping(a, b, schema, { enabled: false });
    await a.distributed.transfer(schema, await create(a, schema));
    await expect.poll(() => statesAt(a), patience).toEqual(['retrying']);
    // As after a day of failures, when the next try is an hour off.
    await a.sql(`UPDATE redress.distributed_pending SET since = now() - interval '2 d', due = now() + interval '1 h'`);
    await a.admin.mappings.set(name, { enabled: true });
    process.kill(a.install.controller.pid, 'SIGUSR2');
    await expect.poll(() => b.entries.count(schema), patience).toBe(1);
  });

  it('keep their order, follow renames, and fail if their mapping or schema is deleted', async () => {
    const { schema, id, name } = await sent({ duplicateAction: 'overwrite' });
    const [copy, doomed] = [await mapping(a, b, schema, { transferMode: 'dataOnly' }), await mapping(a, b, schema)];
    const gone = await sharedSchema([a]);
    await mapping(a, b, gone);
    const [second, third] = [await create(a, schema), await create(a, schema)];
    a.link.cut();
    b.link.cut();
    await b.entries.set(schema, id, { Serial: 'renamed' });
    await a.distributed.transfer(schema, second, { mapping: copy });
    await a.distributed.transfer(schema, second, { mapping: name });
    await a.distributed.transfer(schema, third, { mapping: doomed });
    await a.distributed.transfer(gone, await create(a, gone));

    await a.admin.mappings.delete(doomed);
    await a.admin.mappings.set(name, { name: 'Renamed two' });
    await a.admin.schemas.delete(gone, { deleteEntries: true });
    await a.admin.schemas.set(schema, { name: 'Renamed schema' });
    await b.admin.peers.set('A', { name: 'Alpha' });
    await a.admin.peers.set('B', { knownAs: 'Alpha' });
    onTestFinished(() =>
      Promise.all([b.admin.peers.set('Alpha', { name: 'A' }), a.admin.peers.set('B', { knownAs: '' })]),
    );
    a.link.open();
    b.link.open();
    await rest();

    expect(await serialAt(a, 'Renamed schema', id)).toBe('renamed');
    expect(await b.distributed.custody(schema, second)).toMatchObject({ role: 'master', returnsTo: { peer: 'Alpha' } });
    expect(await failuresAt(a)).toEqual([
      expect.stringContaining(`"${doomed}" was deleted`),
      `Schema "${gone}" was deleted.`,
    ]);
  });
});

describe('a peer that is gone', () => {
  it('cannot take back an entry that was taken over', async () => {
    const { schema, id } = await sent();
    await a.distributed.takeOver(schema, id);
    await a.entries.set(schema, id, { Serial: 'ours' });
    await edit(b, schema, id, { Serial: 'theirs' });
    await giveBack(b, schema, id);
    expect(await serialAt(a, schema, id)).toBe('ours');
    expect(await failuresAt(b)).toEqual([expect.stringContaining('is the master')]);
  });

  it('is abandoned once it is disabled or deleted, and the rest of the chain goes on', async () => {
    const { schema, id } = await sent();
    await mapping(b, c, schema);
    await send(b, schema, id);
    c.link.cut();
    await b.distributed.transfer(schema, await create(b, schema));
    expect(await numberOf(b.distributed.abandonPeer('C'))).toBe(9237);

    await b.admin.peers.delete('C');
    onTestFinished(() => register(b, c));
    const { takenOver, dropped } = await b.distributed.abandonPeer('C');
    expect([takenOver > 0, dropped]).toEqual([true, 1]);
    await edit(b, schema, id, { Serial: 'at B again' });
    expect(await serialAt(a, schema, id)).toBe('at B again');
    await giveBack(b, schema, id);
    expect(await rolesOf(schema, id, [a, b])).toEqual(['master', 'copy']);
  });
});
