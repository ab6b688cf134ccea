import type { Client } from '@redress/client';
import { coreFields, quote, refusal, warning } from '@redress/model';
import type { Output } from '../../output/output.js';
import {
  Copies,
  groups,
  readEntries,
  sourceOf,
  sourceOfCopy,
  textOf,
  users,
  type Kind,
  type Original,
} from './copies.js';
import { asAdministrator, onEachServer, type ServerOptions } from './each-server.js';

export interface ReloadOptions extends ServerOptions {
  readonly u?: string;
  readonly g?: string;
  readonly a?: string;
  readonly p?: string;
  readonly f?: boolean;
}

/** A server hands on only its own users and groups, not its copies of other servers'. */
async function originalsIn(client: Client, schema: string, kind: Kind): Promise<Original[]> {
  const present = new Set((await client.fields.list(schema)).map(({ id }) => id));
  if (!present.has(kind.nameField)) {
    throw refusal('badRequest', `Schema ${quote(schema)} holds no ${kind.noun}s: it has no field ${kind.nameField}.`);
  }
  // In any other schema these two are a description and a status of its own.
  if (schema !== kind.schema) for (const id of [coreFields.shortDescription, coreFields.status]) present.delete(id);
  const fields = kind.fields.filter((id) => present.has(id));

  return (await readEntries(client, schema, { ...kind, fields }))
    .filter((entry) => sourceOfCopy(entry) === undefined)
    .map((entry) => ({
      id: entry.id,
      name: textOf(entry, kind.nameField),
      values: Object.fromEntries(fields.map((id) => [id, entry.values[id] ?? null])),
    }));
}

export async function arreload({ a, p, ...given }: ReloadOptions, output: Output): Promise<void> {
  const options = { ...given, user: a ?? given.user, password: p ?? given.password };
  const schema = options.u ?? options.g;
  if (schema === undefined)
    throw refusal('badRequest', 'Name the schema to copy from, with -u for users or -g for groups.');
  const kind = options.u === undefined ? groups : users;

  let source = '';
  let originals: readonly Original[] = [];
  await asAdministrator(options, async (client) => {
    source = sourceOf(schema, client.connection.server);
    originals = await originalsIn(client, schema, kind);
  });

  let added = false;
  const advice =
    'Passwords cannot be read, so the users that were added have none. Give each one with "arcache -Ua -p".';
  const warnings = () => (added && kind === users ? [warning('passwordsNotCopied', advice)] : []);

  // Copies are changed in place, not deleted and made anew, so that they keep their passwords, logins and inboxes.
  await onEachServer(options, output, warnings, async (client, attempt) => {
    const copies = await Copies.on(client, kind, source);
    const names = new Set(originals.map(({ name }) => name));
    const kept = new Set<string>();

    for (const original of originals) {
      const found = copies.find(original);
      const name = found && textOf(found, kind.nameField);
      // The old name of one who was renamed can be another's by now.
      const standing = name !== undefined && name !== original.name && names.has(name) ? undefined : found;
      if (standing) kept.add(standing.id);
      await attempt(original.name, () => (standing ? copies.update(standing, original) : copies.add(original)));
      added ||= !standing;
    }
    for (const entry of copies.entries) {
      const from = sourceOfCopy(entry);
      if (kept.has(entry.id) || from === undefined || (from !== source && !options.f)) continue;
      await attempt(textOf(entry, kind.nameField), () => copies.delete(entry));
    }
  });
}
