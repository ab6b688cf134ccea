import { warning, type ChangedDefinition, type ImportedObject, type Outcome } from '@redress/model';
import { dataAtRisk, meaningsChanged, type Store } from '@redress/store';
import type { Edit } from '../definitions/editor.js';
import { Differences, objectsChanged } from './differences.js';

/** What an edit changes, and what becomes of the entries. */
export async function preview(
  store: Store,
  { draft, groups }: Edit,
  dryRun: boolean,
): Promise<{ changes: ChangedDefinition[] } & Outcome> {
  const differences = new Differences(draft.base, draft, groups);
  const changes = objectsChanged(draft).map((object) => differences.of(object));
  const schemas = draft.schemaChanges();
  const risks = dryRun ? await store.database.work((work) => dataAtRisk(work, schemas)) : meaningsChanged(schemas);
  return { changes, messages: [...risks, ...differences.warnings] };
}

/** The report of an import's dry run, which is run as if it could overwrite, with differences and warnings. */
export async function withPreview(
  store: Store,
  edit: Edit,
  lacksOverwrite: boolean,
  report: { objects: readonly ImportedObject[] } & Outcome,
): Promise<{ objects: ImportedObject[] } & Outcome> {
  const { changes, messages } = await preview(store, edit, true);
  const differences = new Map(changes.map(({ kind, name, difference }) => [`${kind}: ${name}`, difference]));
  const objects = report.objects.map((object) => {
    const title = `${object.kind}: ${object.name}`;
    const difference = differences.get(title) ?? differences.get(`kept object: ${title}`);
    return difference ? { ...object, difference } : object;
  });
  const conflicts = lacksOverwrite && changes.some(({ change }) => change === 'changed');
  const advice = 'Some definitions exist already and differ, so the import itself needs overwrite.';
  return {
    objects,
    messages: [...messages, ...(conflicts ? [warning('needsOverwrite', advice)] : []), ...report.messages],
  };
}
