import type { Catalog, Field, Value } from '@redress/model';
import { LostRace } from '../connections/database-errors.js';
import { prepared } from '../connections/statement.js';
import type { Work } from '../connections/work.js';

// Whoever takes up content locks its row, which the sweep then passes over. Whoever lets go of it makes it due.

export const isAttachment = (field: Field): boolean => field.type.kind === 'attachment';

const releaseSql = (condition: string) => `
  WITH u AS (DELETE FROM redress.attachment_uses WHERE ${condition} RETURNING content_id)
  UPDATE redress.attachments SET due = greatest(due, now()) WHERE id IN (SELECT content_id FROM u)`;

const release = prepared(releaseSql('schema_id = $1 AND entry_id = $2 AND field_id = ANY ($3::int[])'));

const take = prepared(`
  WITH u AS (
    INSERT INTO redress.attachment_uses (schema_id, entry_id, field_id, content_id)
    SELECT $1::int, $2::text, $3::int, id FROM redress.attachments WHERE id = $4 AND bytes IS NOT NULL FOR KEY SHARE
    RETURNING content_id),
  taken AS (UPDATE redress.attachments SET waiting = NULL WHERE id = (SELECT content_id FROM u) AND waiting IS NOT NULL)
  SELECT 1 FROM u`);

/** Notes what some attachment fields of an entry hold now. It belongs in the transaction that writes them. */
export async function recordUses(
  work: Work,
  schemaId: number,
  entryId: string,
  fields: readonly Field[],
  values?: ReadonlyMap<number, Value>,
): Promise<void> {
  await work.query(release, [schemaId, entryId, fields.map(({ id }) => id)]);
  for (const { id } of fields) {
    const value = values?.get(id);
    if (value?.type !== 'attachment') continue;
    // It was freed since the call read it, so the call's next try will not find it there.
    if ((await work.query(take, [schemaId, entryId, id, value.contentId])).length === 0) throw new LostRace();
  }
}

/** Lets go of what fields held that the catalog no longer stores, in some schemas or in all. */
export function forgetUsesSql(catalog: Catalog, schemaIds?: readonly number[]): string {
  const schemas = schemaIds?.flatMap((id) => catalog.schemas.get(id) ?? []) ?? catalog.schemas.all();
  const kept = schemas.flatMap(({ id, storedFields }) =>
    storedFields.filter(isAttachment).map((field) => `(${id}, ${field.id})`),
  );
  const among = schemaIds ? `schema_id = ANY ('{${schemaIds.join()}}')` : 'true';
  return releaseSql(kept.length > 0 ? `${among} AND (schema_id, field_id) NOT IN (VALUES ${kept.join()})` : among);
}

const filesPerSweep = 50;

/** Frees some content that is due and that no entry holds. True if there may be more. */
export async function sweepContents(work: Work): Promise<boolean> {
  work.begin();
  const due = await work.query<[string]>({
    text: `SELECT id FROM redress.attachments WHERE due <= now() ORDER BY due LIMIT ${filesPerSweep} FOR UPDATE SKIP LOCKED`,
  });
  if (due.length === 0) return false;
  // A statement of its own, so that it sees every use that was committed before the rows were locked.
  const text = `
    WITH held AS (
      UPDATE redress.attachments a SET due = NULL
      WHERE id = ANY ($1::uuid[]) AND EXISTS (SELECT FROM redress.attachment_uses WHERE content_id = a.id) RETURNING id),
    freed AS (
      DELETE FROM redress.attachments WHERE id = ANY ($1::uuid[]) AND id NOT IN (SELECT id FROM held) RETURNING id)
    DELETE FROM redress.attachment_chunks WHERE content_id IN (SELECT id FROM freed)`;
  await work.query({ text }, [due.flat()]);
  return due.length === filesPerSweep;
}
