import { createHmac, randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { mkdir, mkdtemp, readdir, readFile, rm, symlink, writeFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { text as textOf } from 'node:stream/consumers';
import { startDatabase, startInstall } from '@redress/testing';
import { afterAll, beforeAll, describe, expect, it, onTestFinished } from 'vitest';
import { connectTo, sql } from './support/database.js';
import { field, groups, newFilter, newSchema, setFields, text, usableBy } from './support/definitions.js';
import { counters } from './support/escalations.js';
import { numberOf, numbers, refusalOf } from './support/outcomes.js';

const hostile = `"; touch x; $(id) '`;
const key = randomBytes(24);
const recorder = 'out="$1"; shift; for word in "$@"; do printf "[%s]" "$word" >> "$out"; done';

let root, database, install, admin, allowed, forbidden;

/** Answers each path with the statuses in it, one after the other. It never answers with 0. */
async function startReceiver() {
  const requests = [];
  const server = createServer(async (request, response) => {
    const { url, method, headers } = request;
    const statuses = url.split('/')[1].split('-').map(Number);
    const status = statuses[requests.filter((it) => it.url === url).length] ?? statuses.at(-1);
    requests.push({ url, method, headers, body: await textOf(request) });
    if (status) response.writeHead(status, { location: `http://${forbidden.host}/200` }).end();
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return { server, requests, host: `127.0.0.1:${server.address().port}` };
}

beforeAll(async () => {
  root = await mkdtemp(join(tmpdir(), 'redress-test-'));
  await Promise.all(['bin', 'logs', 'elsewhere', 'work'].map((name) => mkdir(join(root, name))));
  const scripts = { record: recorder, show: 'printf "[%s]" "$@"; echo', fail: 'echo "$1"; exit 1' };
  for (const [name, body] of Object.entries(scripts))
    await writeFile(join(root, 'bin', name), `#!/bin/sh\n${body}\n`, { mode: 0o755 });
  await symlink(join(root, 'elsewhere'), join(root, 'logs', 'link'));

  [allowed, forbidden, database] = await Promise.all([startReceiver(), startReceiver(), startDatabase()]);
  await sql(
    { databaseUrl: database.url },
    `CREATE ROLE clerk LOGIN PASSWORD 'clerk'; CREATE TABLE notes (who text, note text); GRANT ALL ON notes TO clerk;
     INSERT INTO notes VALUES ('ann', 'first'), ('ann', 'second'), ('bob', 'only')`,
  );
  install = await startInstall({
    env: {
      REDRESS_DATABASE_URL: database.url,
      REDRESS_SQL_URL: Object.assign(new URL(database.url), { username: 'clerk', password: 'clerk' }).href,
      REDRESS_PROGRAM_DIRS: join(root, 'bin'),
      REDRESS_LOG_DIR: join(root, 'logs'),
      REDRESS_WEBHOOK_HOSTS: allowed.host,
      REDRESS_WEBHOOK_SECRET: `whsec_${key.toString('base64')}`,
      REDRESS_WEBHOOK_SECONDS: '5',
      TMPDIR: join(root, 'work'),
    },
  });
  admin = install.admin;
});
afterAll(async () => {
  await install?.stop();
  await database?.stop();
  for (const receiver of [allowed, forbidden]) receiver?.server.close().closeAllConnections();
  await rm(root, { recursive: true, force: true });
});

async function schemaWith(...actions) {
  const fields = [text('A', { createMode: 'open' }), text('B'), field('N', 'integer')];
  const schema = await newSchema(admin, fields, { permissions: usableBy(groups.public) });
  await newFilter(admin, schema, ['create'], actions);
  return schema;
}
const create = async (schema, values = {}) => (await admin.entries.create(schema, values, { returning: 'all' })).values;
const run = (command) => ({ kind: 'runProcess', command });
const literal = (content) => `"${content.replaceAll('"', '""')}"`;
const fromProcess = (command) => `PROCESS(${literal(command)})`;
const fromSql = (statement, rest = '1') => `SQL(${literal(statement)}, ${rest})`;
const webhook = (url, rest) => ({ kind: 'webhook', url, fields: ['A', 'N'], ...rest });
const notesOf = async (who) =>
  (await sql(install, 'SELECT note FROM notes WHERE who = $1', [who])).map((it) => it.note);

/** The job that an action leaves once it has failed. It is discarded, so that it holds up no other test. */
async function failedJob(action) {
  const schema = await schemaWith(action);
  await create(schema);
  let job;
  const find = async () => (await admin.jobs.list({ includeWaiting: true })).find((it) => it.schema === schema);
  await expect.poll(async () => (job = await find())?.reason, { timeout: 30_000 }).toBeTruthy();
  await expect
    .poll(() => admin.jobs.discard([job.id]).catch(() => ({})), { timeout: 30_000 })
    .toMatchObject({ count: 1 });
  return job;
}
const parkedFor = (setting) => ({ state: 'parked', reason: expect.stringContaining(setting) });

describe('processes', () => {
  it('get a value as one argument, whatever it holds', async () => {
    const file = join(root, 'arguments');
    const schema = await schemaWith(
      setFields({ B: fromProcess('show $A$ "<$A$>"') }),
      run(`record "${file}" $A$ $Request ID$`),
    );
    const entry = await create(schema, { A: hostile });
    await install.queuesDrained();

    expect(entry.B).toBe(`[${hostile}][<${hostile}>]`);
    expect(await readFile(file, 'utf8')).toBe(`[${hostile}][${entry['Request ID']}]`);
    expect(await readdir(join(root, 'work'))).not.toContain('x');
  });

  it('refuse the write with what they printed, if they fail while setting a field', async () => {
    const schema = await schemaWith(setFields({ B: fromProcess('fail "No such pager"') }));
    expect(await refusalOf(create(schema))).toMatchObject({
      number: 24,
      message: expect.stringMatching(/No such pager$/),
    });
    expect(await admin.entries.count(schema)).toBe(0);
  });

  it("run only from the operator's folders", async () => {
    expect(await failedJob(run('/bin/echo hello'))).toMatchObject(parkedFor('REDRESS_PROGRAM_DIRS'));
    expect(await numberOf(create(await schemaWith(setFields({ B: fromProcess('/bin/echo') }))))).toBe(9025);
  });

  it('are tried again after a failure', async () => {
    const job = await failedJob(run('fail Later'));
    expect(job.reason).toContain('Later');
    expect(job.state).not.toBe('parked');
  });
});

describe('SQL', () => {
  it('gets a value as one value, whatever it holds', async () => {
    const schema = await schemaWith(setFields({ B: fromSql(`SELECT '<$A$>'`), N: fromSql('SELECT length($A$)') }), {
      kind: 'directSql',
      sql: `INSERT INTO notes VALUES ('$USER$', '$A$')`,
    });
    expect(await create(schema, { A: hostile })).toMatchObject({ B: `<${hostile}>`, N: hostile.length });
    await install.queuesDrained();
    expect(await notesOf('admin')).toEqual([hostile]);
  });

  it.each([
    ['IF NONE NULL, IF MANY FIRST', [null, 'only', 'first']],
    ['IF MANY NULL', [null, 'only', null]],
    ['IF NONE ERROR, IF MANY ERROR', [380, 'only', 381]],
  ])('sets a field as %s says', async (options, outcomes) => {
    const query = fromSql('SELECT who, note FROM notes WHERE who = $A$ ORDER BY note', `2, ${options}`);
    const schema = await schemaWith(setFields({ B: query }));
    const outcomeFor = (A) =>
      create(schema, { A }).then(
        ({ B }) => B,
        ({ number }) => number,
      );
    expect(await Promise.all(['nobody', 'bob', 'ann'].map(outcomeFor))).toEqual(outcomes);
  });

  it('of escalations that are stuck holds up neither users nor other escalations', async () => {
    const holder = await connectTo(install);
    onTestFinished(() => holder.end());
    await holder.query('SELECT pg_advisory_lock(42)');
    const escalating = async (statement) => {
      const { escalation } = await counters(install, 1);
      return escalation({ actions: [setFields({ Note: fromSql(statement) })] });
    };
    const stuck = [];
    for (let at = 0; at < 4; at++) stuck.push(await escalating('SELECT 1 FROM pg_advisory_xact_lock_shared(42)'));
    const [quick, schema] = [await escalating('SELECT 1'), await schemaWith(setFields({ B: fromSql('SELECT 1') }))];
    const runs = stuck.map((name) => admin.escalationRuns.start(name, { wait: true }));
    const waiting = () => sql(install, `SELECT FROM pg_locks WHERE objid = 42 AND NOT granted`);
    await expect.poll(waiting, { timeout: 30_000 }).toHaveLength(4);

    expect((await create(schema)).B).toBe('1');
    expect(await admin.escalationRuns.start(quick, { wait: true })).toMatchObject({ actedOn: 1 });
    await holder.query('SELECT pg_advisory_unlock(42)');
    expect(await Promise.all(runs)).toMatchObject(Array(4).fill({ actedOn: 1 }));
  });

  it('cannot write while it sets a field, and tells only administrators why it failed', async () => {
    const schema = await schemaWith(setFields({ B: fromSql('DELETE FROM notes RETURNING note') }));
    const user = await install.addUser('uma');
    const [forAdmin, forUser] = [
      await refusalOf(create(schema)),
      await refusalOf(user.entries.create(schema, { A: 'a' })),
    ];
    expect([forAdmin.number, forUser.number]).toEqual([552, 552]);
    expect(forAdmin.message).toContain('read-only');
    expect(forUser.message).not.toContain('read-only');
    expect(await notesOf('bob')).toEqual(['only']);
  });
});

describe('logs', () => {
  it('get one record for each write, which no value can add to', async () => {
    const schema = await schemaWith({ kind: 'log', file: 'desk/tickets.log' });
    await create(schema, { A: 'x"\n2026-01-01T00:00:00Z filter "Forged":\u2028\x1b[2J' });
    await create(schema, { N: 2 });
    await install.queuesDrained();

    const lines = (await readFile(join(root, 'logs/desk/tickets.log'), 'utf8')).trimEnd().split('\n');
    const heading = expect.stringMatching(`^\\S+Z filter "Filter \\d+": create "${schema}" entry "\\d+" by "admin"`);
    expect(lines.filter((line) => !line.startsWith('  "'))).toEqual([heading, heading]);
    expect(lines).toContain(String.raw`  "A": "x\"\n2026-01-01T00:00:00Z filter \"Forged\":\u2028\u001b[2J"`);
    expect(lines).toContain('  "N": "2"');
  });

  it("stay inside the operator's folder", async () => {
    const files = ['../elsewhere/a', join(root, 'elsewhere/b'), 'link/c'];
    const jobs = await Promise.all(files.map((file) => failedJob({ kind: 'log', file })));
    expect(jobs).toMatchObject(files.map(() => parkedFor('REDRESS_LOG_DIR')));
    expect(await readdir(join(root, 'elsewhere'))).toEqual([]);
  });
});

describe('webhooks', () => {
  it('are signed, and sent again under the same id until they are accepted', async () => {
    const given = { 'X-Team': 'desk', 'Webhook-Id': 'mine', 'Content-Type': 'text/plain', Host: 'other' };
    const headers = Object.entries(given).map(([name, value]) => ({ name, value }));
    const schema = await schemaWith(webhook(`http://${allowed.host}/503-204/$A$`, { headers }));
    const entry = await create(schema, { A: 'é/b?c', N: 7 });
    await install.queuesDrained();

    const requests = allowed.requests.filter(({ url }) => url === '/503-204/%C3%A9%2Fb%3Fc');
    expect(requests).toHaveLength(2);
    const { id, ...content } = JSON.parse(requests[0].body);
    expect(content).toMatchObject({ schema, entryId: entry['Request ID'], values: { A: 'é/b?c', N: 7 } });
    for (const { method, headers: got, body } of requests) {
      const signature = createHmac('sha256', key).update(`${id}.${got['webhook-timestamp']}.${body}`).digest('base64');
      expect({ method, ...got }).toMatchObject({
        method: 'POST',
        host: allowed.host,
        'x-team': 'desk',
        'content-type': 'application/json',
        'webhook-id': id,
        'webhook-signature': `v1,${signature}`,
      });
    }
  });

  it("reach only the operator's hosts, also by way of a redirect", async () => {
    expect(await failedJob(webhook(`http://${forbidden.host}/200`))).toMatchObject(parkedFor('REDRESS_WEBHOOK_HOSTS'));
    expect((await failedJob(webhook(`http://${allowed.host}/307`))).reason).toContain('status 307');
    expect(forbidden.requests).toEqual([]);
  });

  it('give up on a host that does not answer', async () => {
    expect((await failedJob(webhook(`http://${allowed.host}/0`))).reason).toContain('REDRESS_WEBHOOK_SECONDS');
  });
});

describe('a dry run', () => {
  it('runs, logs, posts and writes nothing', async () => {
    const file = join(root, 'logs', 'dry');
    const schema = await schemaWith(
      setFields({ B: fromProcess(`record "${file}" $A$`) }),
      run(`record "${file}" $A$`),
      { kind: 'log', file },
      webhook(`http://${allowed.host}/200/dry`),
      { kind: 'directSql', sql: `INSERT INTO notes VALUES ('dry', $A$)` },
    );
    const effects = async () => {
      await install.queuesDrained();
      const posted = allowed.requests.some(({ url }) => url === '/200/dry');
      return [(await readdir(join(root, 'logs'))).includes('dry'), posted, (await notesOf('dry')).length > 0];
    };

    expect(numbers(await admin.entries.create(schema, { A: 'a' }, { dryRun: true }))).toContain(9024);
    expect(await effects()).toEqual([false, false, false]);
    await create(schema, { A: 'a' });
    expect(await effects()).toEqual([true, true, true]);
  });
});

describe('a subadministrator', () => {
  it('can run no process, SQL or webhook, and sees only where a webhook goes', async () => {
    await install.addGroup('Desk leads', 500);
    const sam = await install.addUser('sam', { groups: [groups.sub, 500] });
    const schema = await newSchema(admin, [text('A')], { subadministratorGroups: [500] });
    await newFilter(sam, schema, ['create'], [setFields({ A: '"fine"' })]);

    for (const action of [
      run('show'),
      webhook(`http://${allowed.host}/200`, { fields: [] }),
      { kind: 'directSql', sql: 'SELECT 1' },
      setFields({ A: fromProcess('show') }),
      setFields({ A: fromSql('SELECT 1') }),
    ]) {
      expect(await numberOf(newFilter(sam, schema, ['create'], [action]))).toBe(304);
    }
    expect(await numberOf(sam.adminExtensions.create({ name: 'Mine', command: 'show' }))).toBe(304);
    expect(await numberOf(sam.menus.create({ name: 'Mine', source: { kind: 'sql', sql: 'SELECT 1' } }))).toBe(304);

    const headers = [{ name: 'Key', value: 'hush' }];
    const secret = webhook(`http://${allowed.host}/200/hush?key=hush`, { fields: [], headers });
    const { name } = await newFilter(admin, schema, ['delete'], [secret]);
    expect((await sam.filters.get(name)).actions).toMatchObject([{ url: `http://${allowed.host}` }]);
    expect(JSON.stringify(await sam.filters.list({ schema }))).not.toContain('hush');
  });
});

describe('admin extensions', () => {
  const names = async (client) => (await client.adminExtensions.list()).map(({ name }) => name);

  it('are created, read, changed, listed and deleted', async () => {
    const { adminExtensions: extensions } = admin;
    await extensions.create({ name: 'Tidy', command: 'show a' });
    expect(await numberOf(extensions.create({ name: 'Tidy', command: 'show b' }))).toBe(328);
    expect(await numberOf(extensions.create({ name: 'Empty', command: ' ' }))).toBe(9004);
    expect(await numberOf(extensions.set('Tidy', { groups: [999] }))).toBe(318);

    await extensions.set('Tidy', { name: 'Clean', helpText: 'Weekly' });
    expect(await extensions.get('Clean')).toMatchObject({ command: 'show a', helpText: 'Weekly' });
    expect(await names(admin)).toContain('Clean');
    await extensions.delete('Clean');
    expect(await numberOf(extensions.execute('Clean'))).toBe(324);
  });

  it('are seen and run by their groups only', async () => {
    await install.addGroup('Operators', 501);
    const [member, other] = [await install.addUser('olga', { groups: [501] }), await install.addUser('otto')];
    await admin.adminExtensions.create({ name: 'Who', command: 'show "by $USER$"', groups: [501] });

    expect((await member.adminExtensions.execute('Who')).output).toBe('[by olga]\n');
    expect(await member.adminExtensions.get('Who')).toMatchObject({ groups: [] });
    expect([await names(member), await names(other)]).toEqual([['Who'], []]);
    expect(await numberOf(other.adminExtensions.execute('Who'))).toBe(354);
    expect(await numberOf(member.adminExtensions.set('Who', { command: 'fail' }))).toBe(304);
  });

  it("run only programs from the operator's folders", async () => {
    await admin.adminExtensions.create({ name: 'Echo', command: '/bin/echo' });
    expect((await refusalOf(admin.adminExtensions.execute('Echo'))).message).toContain('REDRESS_PROGRAM_DIRS');
  });
});
