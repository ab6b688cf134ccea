import type { ChangedDefinition, ImportedObject, Outcome } from '@redress/model';
import { dataAtRisk, type Store } from '@redress/store';
import type { Edit } from '../definitions/editor.js';
import { Differences, objectsChanged } from './differences.js';

/** What an edit changes. For a dry run, also what would become of the entries. */
export async function preview(
  store: Store,
  { draft, groups }: Edit,
  dryRun: boolean,
): Promise<{ changes: ChangedDefinition[] } & Outcome> {
  const differences = new Differences(draft.base, draft, groups);
  const changes = objectsChanged(draft).map((object) => differences.of(object));
  const risks = dryRun ? await store.database.work((work) => dataAtRisk(work, draft.schemaChanges())) : [];
  return { changes, messages: [...risks, ...differences.warnings] };
}

/** The report of an import's dry run, with each object's difference and the warnings about data. */
export async function withPreview(
  store: Store,
  edit: Edit,
  report: { objects: readonly ImportedObject[] } & Outcome,
): Promise<{ objects: ImportedObject[] } & Outcome> {
  const { changes, messages } = await preview(store, edit, true);
  const differences = new Map(changes.map(({ kind, name, difference }) => [`${kind}: ${name}`, difference]));
  const objects = report.objects.map((object) => {
    const title = `${object.kind}: ${object.name}`;
    const difference = differences.get(title) ?? differences.get(`kept object: ${title}`);
    return difference ? { ...object, difference } : object;
  });
  return { objects, messages: [...messages, ...report.messages] };
}
