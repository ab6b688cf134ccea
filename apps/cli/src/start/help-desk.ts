import { existsSync } from 'node:fs';
import { readFile } from 'node:fs/promises';
import { basename, dirname, join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { connect, type Client, type PlainInput } from '@redress/client';
import { addBusinessTime } from '@redress/language';
import { messageNumbers, refuseOnError, secondsNow } from '@redress/model';
import { z } from 'zod';
import { definitionPaths } from '../commands/input/definition-files.js';
import { within } from './waiting.js';

const calendarName = 'Help Desk Hours';
const patience = 30_000;

/** Times are working hours before the load. */
const moment = z.object({ hoursAgo: z.number() });
const cell = z.union([z.string(), z.number(), moment, z.array(moment.extend({ user: z.string(), text: z.string() }))]);
const entriesFile = z.object({ schema: z.string(), entries: z.array(z.record(z.string(), cell)) });
const searchesFile = z.object({
  schema: z.string(),
  searches: z.array(
    z.object({
      name: z.string(),
      query: z.string(),
      columns: z.array(z.string()),
      sort: z.array(z.object({ field: z.string(), descending: z.boolean() })),
      groups: z.array(z.int()),
    }),
  ),
});

type TimeOf = (given: z.infer<typeof moment>) => Date;

/** The bundler decides how deep in the package this code lies. */
function deskFolder(): string {
  for (let at = fileURLToPath(import.meta.url); at !== dirname(at); at = dirname(at)) {
    const folder = join(dirname(at), 'examples', 'help-desk');
    if (existsSync(folder)) return folder;
  }
  throw new Error('The folder examples/help-desk is missing.');
}

const dataIn = async (name: string): Promise<unknown> =>
  JSON.parse(await readFile(join(deskFolder(), 'data', `${name}.json`), 'utf8'));

function inputOf(given: z.infer<typeof cell> | undefined, timeOf: TimeOf): PlainInput {
  if (Array.isArray(given)) return given.map((note) => ({ user: note.user, text: note.text, time: timeOf(note) }));
  return typeof given === 'object' ? timeOf(given) : given;
}

/** Each entry has an id or a unique name, so one that an earlier try has loaded is passed over. Merges notify nobody. */
async function mergeEntries(client: Client, name: string, timeOf: TimeOf, signal: AbortSignal): Promise<void> {
  const { schema, entries } = entriesFile.parse(await dataIn(name));
  const fields = [...new Set(entries.flatMap((entry) => Object.keys(entry)))];
  const cells = entries.map((entry) => fields.map((field) => inputOf(entry[field], timeOf)));
  const { rows } = await client.entries.mergeMany(schema, fields, cells, { signal });
  const loaded: number[] = [messageNumbers.entryIdTaken, messageNumbers.notUnique];
  refuseOnError(rows.flatMap(({ messages }) => messages).filter(({ number }) => !loaded.includes(number)));
}

async function importDefinitions(client: Client, signal: AbortSignal): Promise<void> {
  const paths = await definitionPaths([deskFolder()]);
  const files = await Promise.all(paths.map(async (path) => ({ name: basename(path), content: await readFile(path) })));
  await client.importDefinitions(files, { overwrite: true, signal });
}

async function shareSearches(client: Client): Promise<void> {
  const { schema, searches } = searchesFile.parse(await dataIn('searches'));
  const ids = new Map((await client.fields.list(schema)).map(({ name, id }) => [name, id]));
  for (const { name, query, columns, sort, groups } of searches) {
    const content = JSON.stringify({
      query,
      columns: columns.map((field) => ids.get(field)),
      sort: sort.map((key) => ({ ...key, field: ids.get(key.field) })),
    });
    await client.savedItems.save({ kind: 'search', schema, name, content, groups });
  }
}

/** The gateway finds the servers a moment after they have started. */
async function untilServed(client: Client, signal: AbortSignal): Promise<void> {
  const ask = () => Promise.all([client.verify(), client.schemas.get('Group')]);
  const served = await within(patience, () => {
    signal.throwIfAborted();
    return ask().then(Boolean, () => false);
  });
  if (!served) await ask();
}

/** Loads `examples/help-desk` through the public API. It can be run again after an interruption. */
export async function loadHelpDesk(server: string, token: string, signal: AbortSignal): Promise<void> {
  const client = connect({ server, token });
  try {
    await untilServed(client, signal);
    for (const name of ['groups', 'users']) await mergeEntries(client, name, () => new Date(), signal);
    await importDefinitions(client, signal);

    const calendar = await client.calendars.get(calendarName);
    const now = secondsNow();
    const timeOf: TimeOf = ({ hoursAgo }) =>
      new Date(addBusinessTime(calendar, now, -Math.round(hoursAgo * 60), 'minutes') * 1000);
    for (const name of ['routes', 'targets', 'articles', 'tickets']) await mergeEntries(client, name, timeOf, signal);
    await shareSearches(client);
    await client.logout();
  } finally {
    client.close();
  }
}
