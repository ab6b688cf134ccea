import type { Principal } from '@redress/access';
import type { SavedItem, SavedKind } from '@redress/model';
import type { Work } from '../connections/work.js';
import { usersTable } from '../directory/users.js';

/** The schema id of an item that belongs to no schema. */
export const noSchemaId = 0;

/** An item names its schema by id, so a rename touches no row, and a later schema of the same name has no items. */
export interface StoredItem extends Omit<SavedItem, 'schema'> {
  readonly schemaId: number;
}

export type ItemKey = Pick<StoredItem, 'owner' | 'kind' | 'schemaId' | 'name'>;

type Cells = [string, SavedKind, number, string, number[], string, number, number];

const columns = `owner, kind, schema_id, name, groups, content, version, floor(date_part('epoch', modified)) AS time`;
const hasKey = 'owner = $1 AND kind = $2 AND schema_id = $3 AND name = $4';
const readable = `(owner = $1 OR (groups <> '{}' AND groups && $2::integer[]))`;
const orphaned = `schema_id IN (SELECT id FROM redress.definitions WHERE kind = 'schema' AND body IS NULL)`;

const keyValues = ({ owner, kind, schemaId, name }: ItemKey) => [owner, kind, schemaId, name];
const readerValues = ({ login, groups }: Principal) => [login, groups.map(({ id }) => id)];

function itemFrom([owner, kind, schemaId, name, groups, content, version, modifiedTime]: [...Cells, ...unknown[]]) {
  return { owner, kind, schemaId, name, groups, content, version, modifiedTime } satisfies StoredItem;
}

/**
 * Makes the owner's other saves, and their renaming or deletion, wait for the commit. Gives the item's version, 0 if
 * there is none, and how many items the owner has; or undefined if the owner is no user.
 */
export async function lockItems(work: Work, key: ItemKey): Promise<{ version: number; count: number } | undefined> {
  work.begin();
  const users = await work.query({ text: `SELECT FROM ${usersTable} WHERE c101 = $1 FOR NO KEY UPDATE` }, [key.owner]);
  const text = `SELECT coalesce((SELECT version FROM redress.saved_items WHERE ${hasKey} FOR UPDATE), 0),
    (SELECT count(*)::integer FROM redress.saved_items WHERE owner = $1 AND NOT ${orphaned})`;
  const [row] = await work.query<[number, number]>({ text }, keyValues(key));
  return row && users.length > 0 ? { version: row[0], count: row[1] } : undefined;
}

export async function putItem(work: Work, item: StoredItem): Promise<void> {
  const text = `INSERT INTO redress.saved_items (owner, kind, schema_id, name, groups, content, version, modified)
    VALUES ($1, $2, $3, $4, $5, $6, $7, to_timestamp($8))
    ON CONFLICT (owner, kind, schema_id, name)
    DO UPDATE SET groups = $5, content = $6, version = $7, modified = to_timestamp($8)`;
  await work.query({ text }, [...keyValues(item), item.groups, item.content, item.version, item.modifiedTime]);
}

/** Without an owner: the reader's own, else the latest that is shared with them. */
export async function readItem(
  work: Work,
  reader: Principal,
  { owner, kind, schemaId, name }: Omit<ItemKey, 'owner'> & { readonly owner?: string },
): Promise<StoredItem | undefined> {
  const text = `SELECT ${columns} FROM redress.saved_items
    WHERE ${readable} AND owner = coalesce($3, owner) AND kind = $4 AND schema_id = $5 AND name = $6
    ORDER BY owner <> $1, modified DESC, owner LIMIT 1`;
  const [row] = await work.query<Cells>({ text }, [...readerValues(reader), owner, kind, schemaId, name]);
  return row && itemFrom(row);
}

export interface ItemQuery {
  readonly kind: SavedKind | undefined;
  readonly schemaIds: readonly number[];
  readonly after: ItemKey | undefined;
  readonly limit: number;
  /** The most content of a page. It must be enough for any one item. */
  readonly bytes: number;
}

/** A page of the items that the reader may read, by name, and whether more follow. */
export async function readItems(work: Work, reader: Principal, { kind, schemaIds, after, limit, bytes }: ItemQuery) {
  const order = 'name, kind, schema_id, owner';
  const text = `SELECT * FROM (
      SELECT ${columns}, lead(true, 1, false) OVER along AS more, sum(octet_length(content)) OVER along AS bytes
      FROM redress.saved_items
      WHERE ${readable} AND kind = coalesce($3, kind) AND schema_id = ANY ($4::integer[])
        AND ($5::text IS NULL OR (${order}) > ($8, $6, $7, $5))
      WINDOW along AS (ORDER BY ${order})) items
    WHERE bytes <= ${bytes} ORDER BY ${order} LIMIT ${limit}`;
  const from = after ? keyValues(after) : [null, null, null, null];
  const rows = await work.query<[...Cells, boolean]>({ text }, [...readerValues(reader), kind, schemaIds, ...from]);
  return { items: rows.map(itemFrom), more: rows.at(-1)?.[8] ?? false };
}

/** False if there was none. */
export async function dropItem(work: Work, key: ItemKey): Promise<boolean> {
  const text = `DELETE FROM redress.saved_items WHERE ${hasKey} RETURNING true`;
  return (await work.query({ text }, keyValues(key))).length > 0;
}

/** Gives a user's items their new login, or drops them if the user is deleted. */
export async function moveItems(work: Work, from: string, to: string | undefined): Promise<void> {
  work.begin();
  await (to === undefined
    ? work.query({ text: 'DELETE FROM redress.saved_items WHERE owner = $1' }, [from])
    : work.query({ text: 'UPDATE redress.saved_items SET owner = $2 WHERE owner = $1' }, [from, to]));
}

/** Frees the items of deleted schemas, which no call can reach. */
export async function dropOrphanedItems(work: Work): Promise<void> {
  await work.query({ text: `DELETE FROM redress.saved_items WHERE ${orphaned}` });
}
