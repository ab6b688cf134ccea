import { startDatabase } from '@redress/testing';
import pg from 'pg';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { prepareDatabase } from '../prepare-database.js';
import { AdministratorSql } from './administrator-sql.js';

const clusterSecret = 'a secret for this test';
const opened = [];
let database, owner, reader;

function open(settings = {}) {
  const base = { REDRESS_DATABASE_URL: database.url, REDRESS_CLUSTER_SECRET: clusterSecret, REDRESS_SQL_SECONDS: 20 };
  opened.push(new AdministratorSql({ ...base, ...settings }));
  return opened.at(-1);
}
const prepare = (url) => prepareDatabase({ url, adminPassword: 'a password', clusterSecret });
const urlWith = (parts) => Object.assign(new URL(database.url), parts).href;
const ask = (sql, { on = reader, parameters = [], limit = 10, readOnly = true } = {}) =>
  on.query({ sql, parameters }, { limit, readOnly });
const cell = async (sql, options) => (await ask(sql, options)).rows[0][0].value;
const refusedWith = (call, number, text) =>
  expect(call).rejects.toMatchObject({ number, message: expect.stringContaining(text) });
const advisoryLocks = async () => (await owner.query(`SELECT FROM pg_locks WHERE locktype = 'advisory'`)).rowCount;

beforeAll(async () => {
  database = await startDatabase();
  await prepare(database.url);
  await prepare(database.url);
  owner = new pg.Client(database.url);
  await owner.connect();
  reader = open();
});
afterAll(async () => {
  await Promise.all([owner?.end(), ...opened.map((sql) => sql.onApplicationShutdown())]);
  await database?.stop();
});

describe("administrators' SQL", () => {
  it('reads the reporting views, and none of our tables or functions', async () => {
    expect(await ask('SELECT "Login Name" FROM "User" WHERE "Login Name" = $1;', { parameters: ['admin'] })).toEqual({
      columns: ['Login Name'],
      rows: [[{ type: 'character', value: 'admin' }]],
      more: false,
    });
    for (const sql of ['TABLE redress.sessions', 'TABLE entries.s1', `SELECT redress.entry_id('', 1, 1)`]) {
      await refusedWith(ask(sql), 552, 'permission denied');
    }
  });

  it('gives values of our types', async () => {
    const { rows } = await ask(`SELECT 1, 5000000000, 1.50, 0.5::float8, true, NULL, 'NaN'::float8, '{}'::json,
      '1970-01-02 01:00:00.5+01'::timestamptz, '1970-01-03'::date, '00:01:00'::time`);
    expect(rows[0].map((value) => value && `${value.type} ${value.value}`)).toEqual([
      ...['integer 1', 'decimal 5000000000', 'decimal 1.50', 'real 0.5', 'integer 1', null, 'character NaN'],
      ...['character {}', 'time 86400', 'date 2', 'timeOfDay 60'],
    ]);
  });

  it('cannot write, and is one statement', async () => {
    await refusedWith(ask('DELETE FROM "Group"'), 552, 'failed');
    await refusedWith(ask('DELETE FROM "Group"', { readOnly: false }), 9025, 'REDRESS_SQL_URL');
    await refusedWith(ask(`ALTER ROLE CURRENT_USER PASSWORD 'x'`, { readOnly: false }), 9025, 'read-only');
    await refusedWith(ask('COMMIT; SELECT 1'), 552, 'multiple commands');
    expect(await cell('SELECT count(*) FROM "Group"')).toBeGreaterThan(0);
  });

  it('is bounded in rows and in bytes', async () => {
    const { rows, more } = await ask('SELECT generate_series(1, 2000000000)', { limit: 3 });
    expect([rows.length, more]).toEqual([3, true]);
    await refusedWith(ask(`SELECT repeat('x', 20000000)`), 552, 'larger than 16 MB');
    // The limit is passed by the same bytes that end the result.
    await refusedWith(ask(`SELECT repeat('x', ${16 * 1024 * 1024})`), 552, 'larger than 16 MB');
  });

  it('refuses COPY, and takes a statement that is only a comment', async () => {
    await refusedWith(ask('COPY (SELECT 1) TO STDOUT'), 552, 'COPY cannot');
    expect(await ask('-- nothing')).toEqual({ columns: [], rows: [], more: false });
  });

  it('leaves nothing on the connection', async () => {
    const pid = await cell(`SELECT pg_backend_pid(), pg_advisory_lock(1), set_config('TimeZone', 'Japan', false)`);
    await ask('PREPARE kept AS SELECT 1');
    expect(await cell('SELECT pg_backend_pid()')).toBe(pid);
    expect(await cell('SHOW TimeZone')).toBe('UTC');
    expect(await cell('SELECT count(*) FROM pg_prepared_statements')).toBe(0);
    expect(await advisoryLocks()).toBe(0);
  });

  it('ends at the time-out, even if it ignores the cancellation', async () => {
    const on = open({ REDRESS_SQL_SECONDS: 0.5 });
    await refusedWith(ask('SELECT pg_sleep(60)', { on }), 552, 'REDRESS_SQL_SECONDS');
    const stubborn = `DO $$ BEGIN PERFORM pg_advisory_lock(1), set_config('statement_timeout', '0', false);
      FOR i IN 1..2 LOOP BEGIN PERFORM pg_sleep(30); EXCEPTION WHEN query_canceled THEN END; END LOOP; END $$`;
    await refusedWith(ask(stubborn, { on }), 552, 'REDRESS_SQL_SECONDS');
    expect(await advisoryLocks()).toBe(0);
  });

  it("writes under the operator's login, unless it is only to read", async () => {
    await owner.query(`CREATE ROLE clerk LOGIN PASSWORD 'clerk'; CREATE TABLE public.notes (n integer);
      GRANT ALL ON public.notes TO clerk;
      CREATE FUNCTION public.note(integer) RETURNS void LANGUAGE sql AS 'INSERT INTO notes VALUES ($1)'`);
    const on = open({ REDRESS_SQL_URL: urlWith({ username: 'clerk', password: 'clerk' }) });
    await ask('SELECT note(n) FROM generate_series(1, 250) n', { on, limit: 0, readOnly: false });
    await refusedWith(ask('DELETE FROM notes', { on }), 552, 'read-only');
    await refusedWith(ask('COPY notes FROM STDIN', { on, readOnly: false }), 552, 'COPY cannot');
    expect(await cell('SELECT count(*) FROM notes', { on })).toBe(250);
  });

  it('has a login for each install in a cluster, where the server may create one', async () => {
    await owner.query(`CREATE ROLE tenant LOGIN PASSWORD 'tenant'`);
    await owner.query('CREATE DATABASE second OWNER tenant');
    const url = urlWith({ username: 'tenant', password: 'tenant', pathname: '/second' });
    const on = open({ REDRESS_DATABASE_URL: url });
    await prepare(url);
    await refusedWith(ask('SELECT 1', { on }), 9025, 'REDRESS_SQL_URL');

    await owner.query('ALTER ROLE tenant CREATEROLE');
    await prepare(url);
    expect(await cell('SELECT current_user FROM "User"', { on })).not.toBe(await cell('SELECT current_user'));
  });
});
