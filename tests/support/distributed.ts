import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { startInstall } from '@redress/testing';
import pg from 'pg';
import { expect } from 'vitest';
import { field, text } from './definitions.js';

export const patience = { timeout: 200_000, interval: 50 };

/** The way to one install: a TCP proxy on loopback that can be cut, or hold back what its connections carry. */
export async function startLink(address) {
  const [host, port] = address.split(':');
  const pairs = new Set();
  let state = 'open';

  const server = createServer({ noDelay: true }, (near) => {
    if (state === 'cut') return near.destroy();
    const far = connect({ host, port: Number(port), noDelay: true });
    const pair = { near, far, held: {} };
    pairs.add(pair);
    const pass = (way, to) => (bytes) => (pair.held[way] ? pair.held[way].push(bytes) : to.write(bytes));
    near.on('data', pass('requests', far)).on('error', () => undefined);
    far.on('data', pass('answers', near)).on('error', () => undefined);
    // What was sent before its sender went away can still arrive.
    near.on('close', () => pair.isKept || far.destroy());
    far.on('close', () => near.destroy() && pairs.delete(pair));
  });
  await once(server.listen(0, '127.0.0.1'), 'listening');

  const link = {
    address: `127.0.0.1:${server.address().port}`,
    open: () => void (state = 'open'),
    cut() {
      state = 'cut';
      for (const { near } of pairs) near.destroy();
    },
    /** Holds the `requests` or the `answers` of the connections that there are. */
    hold(way) {
      const holding = [...pairs];
      for (const pair of holding) pair.held[way] = [];
      const held = () => Buffer.concat(holding.flatMap((pair) => pair.held[way]));
      return {
        held,
        /** Returns what lets the held requests arrive, even after a cut. */
        keep() {
          for (const pair of holding) pair.isKept = true;
          return () => holding.forEach(({ far, held: { requests } }) => far.write(Buffer.concat(requests)));
        },
      };
    },
    close() {
      link.cut();
      for (const { far } of pairs) far.destroy();
      server.close();
    },
  };
  return link;
}

/** Installs that each have all the others as peers, through a link of its own. */
export async function startSites(names, options = {}) {
  const env = { REDRESS_DSO_RETRY_MS: '3', ...options.env };
  const installs = await Promise.all(names.map(() => startInstall({ ...options, env })));
  const sites = await Promise.all(
    installs.map(async (install, at) => {
      await install.admin.settings.set({ serverName: names[at] });
      const { entries, distributed } = install.admin;
      // Tests poll the database, and a new connection each time would cost more than the work that they wait for.
      const pool = new pg.Pool({ connectionString: install.databaseUrl, max: 3 }).on('error', () => undefined);
      const sql = async (statement, values) => (await pool.query(statement, values)).rows;
      return {
        name: names[at],
        pool,
        sql,
        install,
        admin: install.admin,
        entries,
        distributed,
        link: await startLink(install.grpc),
      };
    }),
  );
  for (const site of sites) for (const other of sites) if (other !== site) await register(site, other);
  return sites;
}

export const secretOf = (...sites) => `the-secret-between-${sites.map(({ name }) => name).sort()}`;

export async function register(site, other, rest = {}) {
  await site.admin.peers.create({ name: other.name, address: other.link.address, ...rest });
  await site.admin.peers.setCredentials(other.name, { secret: secretOf(site, other) });
}

export async function stopSites(sites = []) {
  for (const { link } of sites) link.close();
  await Promise.all(sites.map(({ pool, install }) => pool.end().then(() => install.stop())));
}

export const usualFields = [
  { id: 8, option: 'optional' },
  field('Log', 'diary', { id: 536870913 }),
  text('Serial', { id: 536870914 }),
];

let count = 0;

/** A schema of one name in several installs, which each open to all their peers. */
export async function sharedSchema(sites, fields = usualFields, name = `Shared ${++count}`) {
  await Promise.all(
    sites.map(async ({ admin }) => {
      await admin.schemas.create({ name, fields }, { allowReservedIds: true });
      for (const peer of await admin.peers.list()) {
        await admin.peers.set(peer.name, { openSchemas: [...peer.openSchemas, { schema: name, access: 'write' }] });
      }
    }),
  );
  return name;
}

export async function mapping(from, to, schema, rest = {}) {
  const name = `Mapping ${++count}`;
  await from.admin.mappings.create({ name, fromSchema: schema, toServer: to.name, ...rest });
  return name;
}

// One statement, so that an operation on its way from one table to the next is seen in one of them.
const busy = `SELECT (SELECT last_value FROM redress.outbox_id_seq) AS asked, ARRAY(
  SELECT concat_ws(' ', kind, entry_id, reason) FROM redress.distributed_pending
  WHERE state = 'waiting' AND due < now() + interval '30 min'
  UNION ALL SELECT kind FROM redress.jobs UNION ALL SELECT queue FROM redress.outbox LIMIT 5) AS left`;

/** Waits until no install has anything to do but what is scheduled or given up. */
export async function settled(...sites) {
  const look = () => Promise.all(sites.map(async ({ sql }) => (await sql(busy))[0]));
  // One install can give work to another that has just been found idle, so two looks must agree.
  const left = async () => {
    const looks = [await look(), await look()];
    const [first, second] = looks.map((it) => it.map(({ asked }) => asked).join());
    return [...looks.flat().flatMap((it) => it.left), ...(first === second ? [] : ['new work'])];
  };
  await expect.poll(left, patience).toEqual([]);
}

export async function tableAt({ sql }, schema) {
  const [{ id }] = await sql(`SELECT id FROM redress.definitions WHERE kind = 'schema' AND body->>'name' = $1`, [
    schema,
  ]);
  return `entries.s${id}`;
}
