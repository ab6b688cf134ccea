import fc from 'fast-check';
import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { connectTo } from './support/database.js';
import { mapping, patience, settled, sharedSchema, startSites, stopSites, tableAt } from './support/distributed.js';
import { numberOf } from './support/outcomes.js';

let sites, a, b;

beforeAll(async () => {
  [a, b] = sites = await startSites(['A', 'B'], { separate: true, env: { REDRESS_DSO_LEASE_MS: '2000' } });
});
afterAll(() => stopSites(sites));

const until = (condition) => expect.poll(condition, patience).toBe(true);
const succeeds = (call) =>
  until(() =>
    Promise.resolve()
      .then(call)
      .then(() => true),
  );

/** One that is being restarted is killed as soon as it is back. */
const kill = (site, daemon) => succeeds(() => site.install.kill(daemon));

async function recovered(schema) {
  for (const site of sites) {
    site.link.open();
    await succeeds(() => Promise.all([site.entries.count(schema), site.distributed.peerStates()]));
  }
}

/** Each entry's role and notes by its serial, from the database, which answers while the daemons are down. */
async function holdings(site, schema) {
  const table = await tableAt(site, schema);
  return site.sql(`SELECT c536870914 AS serial, coalesce(custody ->> 'role', 'master') AS role,
      ARRAY(SELECT text FROM ${table}_diary WHERE entry_id = c1 ORDER BY position) AS notes
     FROM ${table} ORDER BY 1`);
}

const rolesAt = async (site, schema) => (await holdings(site, schema)).map(({ role }) => role).join();

/** Holds a lock, and tells when so many statements wait for it. */
async function lock(site, statement) {
  const client = await connectTo(site.install);
  const [{ pid }] = (await client.query('SELECT pg_backend_pid() AS pid')).rows;
  await client.query(`BEGIN; ${statement}`);
  const waiting = 'SELECT count(*)::int FROM pg_stat_activity WHERE $1 = ANY (pg_blocking_pids(pid))';
  return {
    awaitedBy: (count) => until(async () => (await site.sql(waiting, [pid]))[0].count >= count),
    release: () => client.end(),
  };
}

const lockEntries = async (site, schema) => lock(site, `LOCK ${await tableAt(site, schema)} IN EXCLUSIVE MODE`);

describe('a hand-over', () => {
  const frozen = 'handingOver,handingOver,handingOver';

  /** Queues the three kinds of hand-over from A to B behind a cut link, so that they go in one round. */
  async function queued() {
    const schema = await sharedSchema(sites);
    const [own, move] = [await mapping(a, b, schema), await mapping(a, b, schema, { transferMode: 'copyAndDelete' })];
    await mapping(b, a, schema);
    for (const [site, id] of [
      [a, 'given'],
      [a, 'moved'],
      [b, 'returned'],
    ]) {
      await site.entries.merge(schema, { 1: id, Serial: id, Log: 'first' });
    }
    await b.distributed.transfer(schema, 'returned');
    await settled(a, b);

    b.link.cut();
    for (const id of ['given', 'moved', 'returned']) await a.entries.set(schema, id, { Log: 'second' });
    await a.distributed.transfer(schema, 'given', { mapping: own });
    await a.distributed.transfer(schema, 'moved', { mapping: move });
    await a.distributed.return(schema, 'returned');
    // So that only the hand-overs are on their way. The return has to bring the note.
    await expect.poll(async () => (await a.distributed.pending()).length, patience).toBe(4);
    const pending = await a.distributed.pending();
    await a.distributed.cancel(pending.filter(({ kind }) => kind === 'update').map(({ id }) => id));
    return schema;
  }

  // Each takes the hand-overs to a step and holds them there, and returns what lets go.
  const steps = {
    async 'before the freeze'(schema) {
      const entries = await lockEntries(a, schema);
      await a.distributed.retry({});
      b.link.open();
      await entries.awaitedBy(3);
      return entries.release;
    },
    async 'while the offer travels'(schema) {
      const release = await steps['before the freeze'](schema);
      const requests = b.link.hold('requests');
      await release();
      await until(() => requests.held().toString('latin1').split('second').length > 3);
      expect(await rolesAt(a, schema)).toBe(frozen);
      expect(await numberOf(a.entries.set(schema, 'given', { Log: 'too late' }))).toBe(376);
      expect(await numberOf(a.entries.delete(schema, 'given'))).toBe(376);
      return requests.keep();
    },
    async 'while the receiver writes'(schema) {
      const entries = await lockEntries(b, schema);
      b.link.open();
      await entries.awaitedBy(3);
      expect(await rolesAt(a, schema)).toBe(frozen);
      return entries.release;
    },
    async 'while the receipt travels'(schema) {
      const release = await steps['while the receiver writes'](schema);
      b.link.hold('answers');
      await release();
      await until(async () => (await rolesAt(b, schema)) === 'master,master,master');
      expect(await rolesAt(a, schema)).toBe(frozen);
      return () => undefined;
    },
    async 'while the sender lets go'(schema) {
      const release = await steps['while the receiver writes'](schema);
      const entries = await lockEntries(a, schema);
      await release();
      await entries.awaitedBy(3);
      return entries.release;
    },
  };

  const entry = (serial, role, notes = ['first', 'second']) => ({ serial, role, notes });

  async function expectHandedOver(schema) {
    await settled(a, b);
    expect(await holdings(a, schema)).toEqual([entry('given', 'copy'), entry('returned', 'copy')]);
    expect(await holdings(b, schema)).toEqual(['given', 'moved', 'returned'].map((it) => entry(it, 'master')));
    expect(await a.distributed.pending()).toEqual([]);
  }

  it.each(Object.keys(steps))('finishes after the link is cut and the daemons are killed %s', async (step) => {
    const schema = await queued();
    const letGo = await steps[step](schema);
    b.link.cut();
    await Promise.all(sites.flatMap((site) => ['dso-server', 'entry-server'].map((daemon) => kill(site, daemon))));
    await letGo();
    await recovered(schema);
    await expectHandedOver(schema);
  });

  it.each(Object.keys(steps))('finishes after only the link is cut %s', async (step) => {
    const schema = await queued();
    const letGo = await steps[step](schema);
    b.link.cut();
    await letGo();
    b.link.open();
    await expectHandedOver(schema);
  });

  it('is undone if it is cancelled before the peer has it, even if the offer then arrives', async () => {
    const schema = await queued();
    const arrive = await steps['while the offer travels'](schema);
    b.link.cut();
    await a.distributed.cancel({});
    expect(await rolesAt(a, schema)).toBe(frozen);
    b.link.open();
    await settled(a, b);
    expect(await rolesAt(a, schema)).toBe('master,master,master');

    const receipts = await lock(b, 'LOCK redress.distributed_receipts');
    arrive();
    await receipts.awaitedBy(3);
    await receipts.release();
    // This is granted only once the three have ended.
    await (await lock(b, 'LOCK redress.distributed_receipts')).release();
    expect(await holdings(b, schema)).toEqual([entry('returned', 'copy', ['first'])]);
  });

  it('finishes if it is cancelled after the peer has it', async () => {
    const schema = await queued();
    await steps['while the receipt travels'](schema);
    b.link.cut();
    await a.distributed.cancel({});
    b.link.open();
    await expectHandedOver(schema);
  });
});

it(
  'leaves one master and every note after 1,000 transfers with random cuts and kills',
  { timeout: 900_000 },
  async () => {
    const total = 1000;
    const schema = await sharedSchema(sites);
    await mapping(a, b, schema, { duplicateAction: 'createNew' });
    const serials = Array.from({ length: total }, (_, at) => `E${String(at).padStart(4, '0')}`);
    await a.entries.mergeMany(
      schema,
      [1, 'Serial', 'Log'],
      serials.map((id) => [id, id, 'first']),
    );
    await a.install.startService('dso-server');
    const tableAtB = await tableAt(b, schema);
    const arrived = async () => (await b.sql(`SELECT count(*)::int FROM ${tableAtB}`))[0].count;
    const random = fc.sample(fc.noBias(fc.nat()), { seed: 376, numRuns: 5000 });
    let drawn = 0;
    const below = (limit) => random[drawn++ % random.length] % limit;

    const cut = (site) => async () => {
      site.link.cut();
      await arrived();
      site.link.open();
    };
    const kills = sites.flatMap((site) => ['dso-server', 'entry-server'].map((daemon) => () => kill(site, daemon)));
    const faults = [...kills, ...Array(4).fill(cut(a)), ...Array(12).fill(cut(b))]
      .map((fault) => ({ fault, at: 1 + below(total - 50) }))
      .sort((x, y) => x.at - y.at);

    // A note whose call was cut off may or may not have been added.
    const [added, doubtful] = [new Set(), new Set()];
    let progress = 0;
    let isOver = false;
    async function addNotes() {
      for (let count = 0; !isOver && progress < total; count++) {
        // About one note for three entries, so that a slow machine does not get more work.
        await until(async () => (progress = await arrived()) >= Math.min(total, count * 3) || isOver);
        // Near the entries that are on their way.
        const id = serials[Math.min(total - 1, Math.max(0, progress + below(24) - 8))];
        const note = `${id} note ${count}`;
        for (const site of sites) {
          const number = await site.entries.set(schema, id, { Log: note }).then(
            () => 0,
            (thrown) => thrown.number,
          );
          if (number === 376 || number === 302) continue;
          (number === 0 ? added : doubtful).add(note);
          break;
        }
      }
    }

    await a.distributed.transfer(schema, serials);
    const adding = addNotes();
    try {
      for (const { fault, at } of faults) {
        await until(() => progress >= at);
        await fault();
        // Ownership only goes from A to B, so what B had a moment ago A cannot have now.
        const atB = new Set((await holdings(b, schema)).map(({ serial }) => serial));
        expect((await holdings(a, schema)).filter(({ serial, role }) => role === 'master' && atB.has(serial))).toEqual(
          [],
        );
      }
      await until(() => progress >= total);
    } finally {
      isOver = true;
      await adding;
    }
    await recovered(schema);
    await settled(a, b);

    const [atA, atB] = [await holdings(a, schema), await holdings(b, schema)];
    expect(atB.map(({ serial, role }) => `${serial} ${role}`)).toEqual(serials.map((serial) => `${serial} master`));
    expect(atA).toEqual(atB.map((it) => ({ ...it, role: 'copy' })));
    expect(atB.filter(({ notes }) => notes[0] !== 'first' || new Set(notes).size < notes.length)).toEqual([]);
    const kept = atB.flatMap(({ notes }) => notes.slice(1)).filter((note) => !doubtful.has(note));
    expect(kept.sort()).toEqual([...added].sort());
    expect(added.size).toBeGreaterThan(0);
    expect([await a.distributed.pending(), await b.distributed.pending()]).toEqual([[], []]);
  },
);
