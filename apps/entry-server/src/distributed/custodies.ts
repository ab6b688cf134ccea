import {
  formerOwnerOf,
  peerNameOf,
  quote,
  refusal,
  type Age,
  type Catalog,
  type Custody,
  type EntryCustody,
  type Neighbour,
  type Refusal,
  type Schema,
  type StoredEntry,
  type Whereabouts,
} from '@redress/model';
import { newLineage } from './deeds.js';

export const firstCustody = (): Custody => ({
  ...newLineage(),
  role: 'master',
  epoch: 1,
  version: 0,
  chain: [],
  followers: [],
});

export const whereabouts = (install: string, schema: Schema, entryId: string): Whereabouts => ({
  install,
  schemaId: schema.id,
  schema: schema.name,
  entryId,
});

/** A copy is as old as the last that it got from the master. */
export const ageOf = (custody: Custody, entry: StoredEntry): Age => ({
  epoch: custody.epoch,
  version: custody.role === 'copy' ? custody.version : entry.version,
});

export function masterServerOf(catalog: Catalog, { offer, source, masterAt }: Custody): string | undefined {
  const nearest = offer ?? source;
  return masterAt ?? (nearest && peerNameOf(catalog, nearest));
}

export const mention = (schema: Schema, entryId: string) => `Entry ${quote(entryId)} of schema ${quote(schema.name)}`;

export function notMaster(catalog: Catalog, schema: Schema, entryId: string, custody: Custody): Refusal {
  const { source, masterAt } = custody;
  const server = masterServerOf(catalog, custody) ?? '';
  let where = `is being handed over to ${quote(server)}, and cannot be changed meanwhile`;
  if (source && masterAt !== undefined) {
    where = `is a copy. Only the master can be changed, which is at ${quote(server)}, by way of ${quote(peerNameOf(catalog, source))}`;
  } else if (source) {
    const master = `entry ${quote(source.entry.entryId)} of schema ${quote(source.entry.schema)}`;
    where = `is a copy. Only the master can be changed, which is ${master} at ${quote(server)}`;
  }
  return refusal('notMaster', `${mention(schema, entryId)} ${where}.`, { schema: schema.name, value: server });
}

export function shownCustody(catalog: Catalog, custody: Custody): EntryCustody {
  const shown = (it: Neighbour) => ({
    peer: peerNameOf(catalog, it),
    schema: it.entry.schema,
    entryId: it.entry.entryId,
  });
  const formerOwner = formerOwnerOf(custody);
  return {
    role: custody.role,
    epoch: custody.epoch,
    masterAt: masterServerOf(catalog, custody),
    source: custody.source && shown(custody.source),
    returnsTo: formerOwner && shown(formerOwner),
    copies: custody.followers.map(shown),
  };
}
