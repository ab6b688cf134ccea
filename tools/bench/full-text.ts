import { setTimeout as sleep } from 'node:timers/promises';
import { login, type Client } from '@redress/client';
import { character } from '@redress/model';
import { passwordOf, type Install } from '@redress/testing';
import pg from 'pg';
import { describe, quantile, round } from './measure.js';
import { defineWorkload, listedFields, schemaName, ticket } from './workload.js';

const entryCount = Number(process.env.REDRESS_BENCH_ENTRIES ?? 1_000_000);
const createSeconds = Number(process.env.REDRESS_BENCH_SECONDS ?? 30);
const hitsEach = 20;
const searches = 15;
const rareWords = Math.ceil(entryCount / hitsEach);

const commonWords = `printer laptop monitor network password account mailbox calendar invoice licence server backup
  fails crashes freezes restarts blocks rejects loses shows after before during since every morning update login meeting
  the a is not and with when it on of`.split(/\s+/);
const wordsEach = 14;

/** A text is common words in an order of its own, and a reference that it shares with a few others. */
const rareWord = (number: number) => `ref${number}x`;
const textOf = (serial: number) =>
  Array.from({ length: wordsEach }, () => commonWords[Math.floor(Math.random() * commonWords.length)])
    .concat(rareWord(rareWords + serial))
    .join(' ');

/** Copies one entry in SQL, since a million creates would take a quarter of an hour. */
async function load({ admin, databaseUrl }: Install, agent: Client): Promise<void> {
  await agent.calls.createEntry({ schema: schemaName, values: ticket(0) });
  const details = `c${(await admin.fields.get(schemaName, 'Details')).id}`;
  const database = new pg.Client(databaseUrl);
  await database.connect();
  try {
    const { rows } = await database.query<{ name: string; others: string }>(
      `SELECT 'entries.s' || id AS name, string_agg(attname, ', ') AS others
       FROM redress.definitions JOIN pg_attribute ON attrelid = to_regclass('entries.s' || id)
       WHERE kind = 'schema' AND body ->> 'name' = $1 AND attnum > 0 AND attname NOT IN ('c1', $2) GROUP BY id`,
      [schemaName, details],
    );
    const { name, others } = rows[0] ?? { name: '', others: '' };
    const words = Array<string>(wordsEach).fill(`($1::text[])[1 + floor(random() * ${commonWords.length})]`);
    await database.query(
      `INSERT INTO ${name} (c1, ${details}, ${others})
       SELECT lpad(n::text, 15, '0'), concat_ws(' ', ${words.join()}, 'ref' || n % ${rareWords} || 'x'), ${others}
       FROM ${name}, generate_series(2, ${entryCount}) n`,
      [commonWords],
    );
    await database.query(`SELECT setval('${name}_ids', ${entryCount})`);
    await database.query(`VACUUM ANALYZE ${name}`);
  } finally {
    await database.end();
  }
}

async function idsLike(agent: Client, pattern: string): Promise<string[]> {
  const { entries } = await agent.entries.list(schemaName, {
    where: `'Details' LIKE "${pattern}"`,
    fields: listedFields,
    pageSize: 50,
  });
  return entries.map(({ id }) => id).sort();
}

/** The median in milliseconds after a warm-up, and all that was found. */
async function timeSearches(agent: Client, patternOf: (word: string) => string) {
  const [times, found]: [number[], string[]] = [[], []];
  for (let count = 0; count < 2 * searches; count++) {
    const began = performance.now();
    found.push(...(await idsLike(agent, patternOf(rareWord((count * 7919) % rareWords)))));
    times.push(performance.now() - began);
  }
  return { median: quantile(times.slice(searches), 0.5), found: found.join() };
}

async function timesToSearchable(agent: Client): Promise<number[]> {
  const times: number[] = [];
  for (let count = 0; count < 10; count++) {
    // Long enough for the relay to slow down, and out of step with it.
    await sleep(1000 + count * 23);
    const values = ticket(count).set('Details', character(`Now it is fresh${count}x too`));
    await agent.calls.createEntry({ schema: schemaName, values });
    const committed = performance.now();
    while ((await idsLike(agent, `fresh${count}x`)).length === 0) await sleep(10);
    times.push(performance.now() - committed);
  }
  return times;
}

async function benchKeepingUp(install: Install, create: (serial: number) => Promise<unknown>, unmarkedRate: number) {
  const creating = round(create, createSeconds);
  const samples = [];
  for (const end = performance.now() + createSeconds * 1000; performance.now() < end;) {
    samples.push(await install.admin.fullTextIndex.status());
    await sleep(500);
  }
  const figures = await creating;
  const ended = performance.now();
  await install.queuesDrained(3_600_000);
  const drained = performance.now() - ended;

  const backlogs = samples.map(({ backlog }) => backlog);
  const third = (at: number) => backlogs.slice((at * backlogs.length) / 3, ((at + 1) * backlogs.length) / 3);
  const oldest = Math.max(...samples.map(({ backlogSeconds }) => backlogSeconds));
  console.log(
    `create, indexed  ${describe(figures)}  ratio to unmarked ${(figures.perSecond / unmarkedRate).toFixed(2)}`,
  );
  console.log(
    `median backlog in each third  ${[0, 1, 2].map((at) => quantile(third(at), 0.5)).join(', ')} (target: not growing)`,
  );
  console.log(
    `oldest change in it  ${oldest.toFixed(1)} s; it was empty ${drained.toFixed(0)} ms after the last write`,
  );
}

/** One field of one table is searched and written to, first unmarked and then marked. */
export async function benchFullText(install: Install): Promise<void> {
  const { admin } = install;
  await defineWorkload(admin);
  const account = { user: 'agent', password: passwordOf('agent') };
  const agent = await install.login(account.user, account.password);
  const direct = await login({ ...account, server: install.servers.REDRESS_ENTRY_SERVERS ?? '' });
  const create = (serial: number) =>
    direct.calls.createEntry({ schema: schemaName, values: ticket(serial).set('Details', character(textOf(serial))) });

  try {
    await load(install, agent);
    const plain = await timeSearches(agent, (word) => `%${word}%`);
    await round(create);
    const unmarked = await round(create, Math.min(createSeconds, 8));

    const began = performance.now();
    await admin.fields.set(schemaName, 'Details', { type: { kind: 'character', maxLength: 200, fullText: true } });
    await install.queuesDrained(3_600_000);
    const seconds = (performance.now() - began) / 1000;
    const { entriesDone = 0, bytes = 0 } = (await admin.fullTextIndex.status()).indexes[0] ?? {};
    console.log(`index of ${entriesDone} entries  built in ${seconds.toFixed(0)} s, ${(bytes / 1e6).toFixed(0)} MB`);

    const indexed = await timeSearches(agent, (word) => word);
    if (indexed.found !== plain.found || plain.found === '') throw new Error('The searches found different entries.');
    const ratio = (plain.median / indexed.median).toFixed(1);
    console.log(`plain LIKE  ${plain.median.toFixed(1)} ms; word search  ${indexed.median.toFixed(1)} ms`);
    console.log(`the word search is ${ratio} times as fast (target: 20 for a million)`);

    const times = await timesToSearchable(agent);
    const [median, longest] = [0.5, 1].map((share) => quantile(times, share).toFixed(0));
    console.log(`commit to searchable  median ${median ?? ''} ms, longest ${longest ?? ''} ms (target: under 2000)`);

    console.log(`create, unmarked ${describe(unmarked)}`);
    await benchKeepingUp(install, create, unmarked.perSecond);
  } finally {
    direct.close();
  }
}
