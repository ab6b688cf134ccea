import { assertAdministrator } from '@redress/access';
import { services } from '@redress/api';
import {
  cannotReindexWhileOff,
  fullTextFields,
  quote,
  refusal,
  type Catalog,
  type FieldRef,
  type FullTextIndexCalls,
} from '@redress/model';
import { Serves } from '@redress/service-kit';
import { fullTextQueue, measureBacklog, readIndexes, startReindex, Store, type IndexKey } from '@redress/store';

function chosenIndexes(catalog: Catalog, name: string | undefined, ref: FieldRef | undefined): Partial<IndexKey> {
  if (name === undefined) {
    if (ref !== undefined) throw refusal('badRequest', 'To reindex one field, name its schema too.');
    return {};
  }
  const schema = catalog.schema(name);
  const marked = fullTextFields(schema);
  const field = ref === undefined ? undefined : schema.field(ref);
  if (field && !marked.includes(field)) {
    throw refusal('notIndexed', `The ${schema.mention(field)} has no full-text index.`, schema.subject(field));
  }
  if (marked.length === 0) {
    throw refusal('notIndexed', `No field of schema ${quote(name)} has a full-text index.`, { schema: name });
  }
  return { schemaId: schema.id, fieldId: field?.id };
}

@Serves(services.FullTextIndexService)
export class FullTextIndexService implements FullTextIndexCalls {
  constructor(private readonly store: Store) {}

  getFullTextStatus: FullTextIndexCalls['getFullTextStatus'] = (context) =>
    this.store.callers.serve(context, 'searches', async ({ principal, catalog }, work) => {
      assertAdministrator(principal, 'see the full-text indexes');
      const { waiting, ageInSeconds, parked } = await measureBacklog(work, fullTextQueue);
      return {
        enabled: catalog.settings.fullTextEnabled,
        language: catalog.settings.fullTextLanguage,
        backlog: waiting,
        backlogSeconds: Math.max(0, ageInSeconds),
        parked,
        indexes: await readIndexes(work, catalog),
        messages: [],
      };
    });

  reindexFullText: FullTextIndexCalls['reindexFullText'] = (context, { schema, field }) =>
    this.store.callers.serve(context, 'calls', async ({ principal, catalog }, work) => {
      assertAdministrator(principal, 'reindex');
      const chosen = chosenIndexes(catalog, schema, field);
      if (!catalog.settings.fullTextEnabled) throw cannotReindexWhileOff();
      return { count: await startReindex(work, chosen), messages: [] };
    });
}
