import { setTimeout as sleep } from 'node:timers/promises';
import { startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { sql } from './support/database.js';
import { groups, message, newFilter, push, setFields, usableBy } from './support/definitions.js';
import {
  counters,
  countUp,
  endedRuns,
  eventually,
  every,
  idOf,
  makeOverdue,
  rescheduled,
  runsOf,
} from './support/escalations.js';
import { numberOf, refusalOf } from './support/outcomes.js';

let install;
let admin;

beforeAll(async () => {
  install = await startInstall({ queues: 'postgresql' });
  ({ admin } = install);
});
afterAll(() => install?.stop());

const run = (name) => admin.escalationRuns.start(name, { wait: true });

describe('the five calls', () => {
  it('create, get, set, list and delete an escalation', async () => {
    const { schema, escalation } = await counters(install, 0);
    const schedule = { kind: 'calendar', monthDays: [1, 31], weekdays: ['monday'], hours: [2, 14], minute: 30 };
    const name = await escalation({ schedule, enabled: false, qualification: `'Count' < 3` });
    expect(await admin.escalations.get(name)).toMatchObject({
      schemas: [schema],
      schedule,
      enabled: false,
      qualificationText: `'Count' < 3`,
    });

    await admin.escalations.set(name, { name: 'Renamed', schedule: every(600) });
    expect(await admin.escalations.list({ schema })).toMatchObject([
      { name: 'Renamed', schedule: every(600), enabled: false },
    ]);
    expect(await numberOf(escalation({ name: 'Renamed' }))).toBe(367);

    await admin.escalations.delete('Renamed');
    expect(await numberOf(admin.escalations.get('Renamed'))).toBe(366);
  });

  it.each([
    [{ schedule: every(0) }, /at least one second/],
    [{ schedule: { kind: 'calendar', hours: [24] } }, /hour that is not from 0 to 23/],
    [{ schedule: { kind: 'calendar', hours: [] } }, /never run/],
    [{ actions: [] }, /at least one action/],
    [{ actions: [message('note', 'Nobody is there')] }, /message/],
    [{ qualification: `'TR.Count' = 1` }, /TR/],
  ])('refuse %j', async (parts, reason) => {
    const { escalation } = await counters(install, 0);
    expect((await refusalOf(escalation(parts))).message).toMatch(reason);
  });
});

describe('a run', () => {
  it('acts once on each match, over several pages, and leaves nothing behind', async () => {
    const { schema, escalation, tally } = await counters(install, 1100);
    await admin.entries.set(schema, idOf(7), { Count: 50 });

    const ended = await run(await escalation({ qualification: `'Count' < 10 AND $USER$ = "AR_ESCALATOR"` }));
    expect(ended).toMatchObject({ state: 'finished', requestedBy: 'admin', matches: 1099, actedOn: 1099, failed: 0 });
    expect(await tally()).toEqual({ 1: 1099, 50: 1 });
    expect(await sql(install, 'SELECT FROM redress.escalation_marks')).toEqual([]);
  });

  it('sets off the filters on set as AR_ESCALATOR, and is named in the history', async () => {
    const { schema, escalation } = await counters(install, 1);
    const filter = await newFilter(admin, schema, ['set'], [setFields({ Note: '$USER$' })]);
    const name = await escalation();
    await run(name);

    const { values } = await admin.entries.get(schema, idOf(1));
    expect(values).toMatchObject({ Count: 1, Note: 'AR_ESCALATOR' });
    const revisions = await admin.entries.history(schema, idOf(1));
    const revision = revisions.find(({ version }) => version === 2);
    expect(revision.user).toBe('AR_ESCALATOR');
    expect(Object.fromEntries(revision.changes.map(({ field, setBy }) => [field, setBy]))).toEqual({
      Count: { kind: 'escalation', name },
      Note: { kind: 'filter', name: filter.name },
    });
  });

  it('runs the else actions once for each schema in which nothing matched', async () => {
    const [empty, full, log] = [await counters(install, 0), await counters(install, 250), await counters(install, 0)];
    const elseActions = [push(log.schema, { Note: '$SCHEMA$' })];
    const ended = await run(await full.escalation({ schemas: [empty.schema, full.schema], elseActions }));

    expect(ended).toMatchObject({ state: 'finished', matches: 250, actedOn: 250, failed: 0 });
    const { entries } = await admin.entries.list(log.schema, { fields: ['Note'] });
    expect(entries.map(({ values }) => values.Note)).toEqual([empty.schema]);
  });

  it('checks each entry again under its lock', async () => {
    const { escalation, hold, tally } = await counters(install, 5);
    const held = await hold(3);
    const running = run(await escalation({ qualification: `'Count' = 0` }));
    await held.awaited();
    // What came before the locked entry is not kept waiting with it.
    await eventually(async () => expect(await tally()).toEqual({ 0: 3, 1: 2 }));
    await held.release(7);

    expect(await running).toMatchObject({ matches: 5, actedOn: 4, failed: 0 });
    expect(await tally()).toEqual({ 1: 4, 7: 1 });
  });

  it('goes on past bad entries, keeps nothing of them, and lists the first ten', async () => {
    const { schema, escalation, tally } = await counters(install, 30);
    const log = await counters(install, 0);
    await newFilter(admin, log.schema, ['create'], [message('error', 'Not $Note$')], {
      qualification: `'Note' > "${idOf(3)}" AND 'Note' <= "${idOf(15)}"`,
    });
    const ended = await run(await escalation({ actions: [countUp, push(log.schema, { Note: '$1$', Count: '0' })] }));

    expect(ended).toMatchObject({ state: 'finished', matches: 30, actedOn: 18, failed: 12 });
    expect(ended.firstFailures).toHaveLength(10);
    expect(ended.firstFailures[0]).toEqual({ schema, entryId: idOf(4), number: 10001, reason: `Not ${idOf(4)}` });
    expect([await tally(), await log.tally()]).toEqual([{ 0: 12, 1: 18 }, { 0: 18 }]);
  });

  it('goes on past an entry that the database refuses', async () => {
    const { escalation } = await counters(install, 0);
    const { schema } = await counters(install, 3, { indexes: [{ fields: ['Note'], unique: true }] });
    const ended = await run(await escalation({ schemas: [schema], actions: [setFields({ Note: '"taken"' })] }));
    expect(ended).toMatchObject({ actedOn: 1, failed: 2, firstFailures: [{ number: 382 }, { number: 382 }] });
  });

  it('ends though it creates new matches', async () => {
    const { schema, escalation, tally } = await counters(install, 1010);
    const qualification = `'1' > "${idOf(750)}"`;
    const ended = await run(await escalation({ qualification, actions: [push(schema, { Count: '5' })] }));
    expect(ended).toMatchObject({ matches: 260, actedOn: 260 });
    expect(await tally()).toEqual({ 0: 1010, 5: 260 });
  });

  it('takes up a change to its actions at once', async () => {
    const { escalation, hold, tally } = await counters(install, 4);
    const held = await hold(1);
    const name = await escalation();
    const running = run(name);
    await held.awaited();
    await admin.escalations.set(name, { actions: [setFields({ Count: '9' })] });
    await sleep(60);
    await held.release();
    await running;
    expect(await tally()).toEqual({ 1: 1, 9: 3 });
  });

  it('is not delayed by slow escalations, which queue few batches and stop when they are disabled', async () => {
    const slow = await counters(install, 2000);
    const held = await slow.hold(1, 2000);
    const names = [];
    for (let count = 0; count < 7; count++) names.push(await slow.escalation());
    await admin.escalationRuns.start(names[0]);
    await held.awaited(3);
    for (const name of names.slice(1)) await admin.escalationRuns.start(name);
    await held.awaited(9);

    const quick = await counters(install, 300);
    expect(await run(await quick.escalation())).toMatchObject({ actedOn: 300 });
    expect(await runsOf(install, names[0])).toMatchObject([{ state: 'running', matches: 750, failed: 0 }]);

    for (const name of names) await admin.escalations.set(name, { enabled: false });
    await sleep(60);
    await held.release();
    for (const name of names) {
      const [stopped] = await endedRuns(install, name);
      expect(stopped.state).toBe('stopped');
      expect(stopped.actedOn).toBeLessThanOrEqual(3);
    }
  });
});

describe('a schedule', () => {
  it('runs at its interval from when it is changed, and no more once it is disabled', async () => {
    const { escalation, tally } = await counters(install, 2);
    const name = await escalation();
    await admin.escalations.set(name, { schedule: every(1) });
    await endedRuns(install, name, 2);
    await admin.escalations.set(name, { enabled: false });
    await rescheduled(install, name);

    const runs = await endedRuns(install, name);
    expect(runs[0].requestedBy).toBeUndefined();
    expect(runs[0].dueTime).toBeGreaterThan(runs[1].dueTime);
    await sleep(1500);
    expect(await runsOf(install, name)).toHaveLength(runs.length);
    expect(await tally()).toEqual({ [runs.filter(({ actedOn }) => actedOn > 0).length]: 2 });
  });

  it("is due by the clock in the server's zone, as that changes", async () => {
    const { escalation } = await counters(install, 0);
    const name = await escalation({ schedule: { kind: 'calendar', hours: [12], minute: 10 } });
    onTestFinished(() => admin.escalations.delete(name));
    const { timeZone } = await admin.settings.get();
    onTestFinished(() => admin.settings.set({ timeZone }));
    const due = `SELECT to_char(due AT TIME ZONE 'UTC', 'HH24:MI') AS at FROM redress.escalation_timers WHERE schedule ? 'hours'`;

    for (const [zone, at] of [
      ['Asia/Tokyo', '03:10'],
      ['Asia/Kolkata', '06:40'],
    ]) {
      await admin.settings.set({ timeZone: zone });
      await eventually(async () => expect(await sql(install, due)).toEqual([{ at }]));
    }
  });

  it('never starts a run while another lasts', async () => {
    const { escalation, hold } = await counters(install, 1);
    const held = await hold(1);
    const name = await escalation({ schedule: every(1) });
    onTestFinished(() => admin.escalations.delete(name));
    await held.awaited();
    await sleep(2200);
    expect(await runsOf(install, name)).toMatchObject([{ state: 'running' }]);
    expect(await numberOf(run(name))).toBe(9061);

    await held.release();
    const [first, second] = (await endedRuns(install, name, 2)).toReversed();
    expect(second.startTime).toBeGreaterThanOrEqual(first.endTime);
    expect(second.latenessMs).toBeGreaterThan(1000);
  });

  it('makes one run of those that were missed, and says how late it was', async () => {
    const { escalation, tally } = await counters(install, 3);
    const name = await escalation({ schedule: every(3600) });
    await makeOverdue(install, name, 5 * 3600);
    await endedRuns(install, name);
    await sleep(1200);

    const runs = await runsOf(install, name);
    expect(runs.map(({ latenessMs }) => Math.floor(latenessMs / 3_600_000))).toEqual([5]);
    expect(await tally()).toEqual({ 1: 3 });
  });
});

describe('the list of runs', () => {
  it('follows a rename, comes in pages, and goes with its escalation', async () => {
    const { escalation } = await counters(install, 1);
    const name = await escalation();
    const [first, second] = [await run(name), await run(name)];
    await admin.escalations.set(name, { name: 'Called something else' });

    const request = { escalation: 'Called something else', pageSize: 1 };
    const page = await admin.calls.listEscalationRuns(request);
    const last = await admin.calls.listEscalationRuns({ ...request, pageToken: page.nextPageToken });
    expect([...page.runs, ...last.runs]).toMatchObject([
      { id: second.id, escalation: request.escalation },
      { id: first.id },
    ]);
    expect(last.nextPageToken).toBeUndefined();
    expect(await numberOf(admin.calls.listEscalationRuns({ pageToken: 'x' }))).toBe(9001);

    await admin.escalations.delete(request.escalation);
    const kept = () => sql(install, 'SELECT FROM redress.escalation_runs WHERE id = $1', [first.id]);
    await eventually(async () => expect(await kept()).toEqual([]));
  });

  it('keeps the last 1,000', async () => {
    const { escalation } = await counters(install, 0);
    const name = await escalation();
    const oldest = await run(name);
    await sql(
      install,
      `INSERT INTO redress.escalation_runs (escalation_id, due, started, ended, schemas_left)
        SELECT escalation_id, due, started, ended, '{}' FROM redress.escalation_runs, generate_series(1, 999) WHERE id = $1`,
      [oldest.id],
    );
    await run(name);
    const ids = (await admin.escalationRuns.list({ escalation: name, limit: 2000 })).map(({ id }) => id);
    expect(ids).toHaveLength(1000);
    expect(ids).not.toContain(oldest.id);
  });

  it('is for those who administer the schemas, as is starting a run', async () => {
    await install.addGroup('Owners', 300);
    const owner = await install.addUser('owner', { groups: [groups.sub, 300] });
    const user = await install.addUser('user');
    const own = await counters(install, 1, { subadministratorGroups: [300], permissions: usableBy(groups.public) });
    const other = await counters(install, 1);
    const mine = await own.escalation({ actions: [setFields({ Count: '1 / $Count$' })] });
    const shared = await own.escalation({ schemas: [own.schema, other.schema] });

    const { firstFailures } = await owner.escalationRuns.start(mine, { wait: true });
    expect(firstFailures).toMatchObject([
      { entryId: idOf(1), number: 350, reason: 'Only an administrator is told why.' },
    ]);
    await run(shared);
    expect(await owner.escalationRuns.list()).toMatchObject([{ escalation: mine, requestedBy: 'owner' }]);
    expect(await user.escalationRuns.list()).toEqual([]);
    for (const [client, name] of [
      [owner, shared],
      [user, mine],
    ]) {
      expect(await numberOf(client.escalationRuns.start(name))).toBe(304);
      expect(await numberOf(client.escalationRuns.list({ escalation: name }))).toBe(304);
    }
  });
});

describe('redress escalation', () => {
  it('runs one, lists its runs, and exits with 1 if anything fails', async () => {
    const { schema, escalation } = await counters(install, 2);
    const name = await escalation({ actions: [setFields({ Count: '10 / $Count$' })] });
    await admin.entries.set(schema, idOf(1), { Count: 1 });

    const failing = await install.cli(['escalation', 'run', name, '--wait']);
    expect(failing.code).toBe(1);
    expect(failing.stdout).toMatch(/finished .* admin .* 2 +1 +1\n/);
    expect(failing.stdout).toMatch(new RegExp(`${schema} +${idOf(2)} +Error 350`));

    const listed = await install.cli(['escalation', 'runs', name, '--json']);
    expect(listed.code).toBe(0);
    expect(JSON.parse(listed.stdout).runs).toMatchObject([{ escalation: name, matches: 2, actedOn: 1 }]);
  });

  it('cannot run what is disabled or missing', async () => {
    const { escalation } = await counters(install, 0);
    expect(await numberOf(run(await escalation({ enabled: false })))).toBe(9060);
    expect(await numberOf(run('Nothing'))).toBe(366);
  });
});
