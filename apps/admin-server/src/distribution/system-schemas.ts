import {
  error,
  isSystemName,
  quote,
  refuseOnError,
  systemSchema,
  systemSchemaNames,
  systemSources,
} from '@redress/model';
import type { Edit } from '../definitions/editor.js';
import { referrers } from '../definitions/references.js';
import { tablesListing } from '../schemas/tables.js';

function assertNamesLeftFree({ draft }: Edit): void {
  refuseOnError(
    draft.schemaChanges().flatMap(({ before, after }) => {
      if (!after || after.isSystem || after.name === before?.name || !isSystemName(after.name)) return [];
      return error('schemaNameTaken', `The name ${quote(after.name)} is kept for a built-in schema.`, {
        schema: after.name,
      });
    }),
  );
}

export function addSystemSchemas({ draft, stamp }: Edit): void {
  for (const source of systemSources.filter((each) => !draft.findSchema(systemSchemaNames[each]))) {
    const id = draft.newId();
    draft.putSchema(id, systemSchema(source, id, stamp));
  }
}

/** Ends every edit. The schemas exist while the install has a peer or a mapping, or a definition that uses them. */
export function provideSystemSchemas(edit: Edit): void {
  const { draft } = edit;
  assertNamesLeftFree(edit);
  if (draft.named('peer').all().length + draft.named('mapping').all().length > 0) {
    addSystemSchemas(edit);
    return;
  }
  for (const { id, name } of draft.schemas.all().filter(({ isSystem }) => isSystem)) {
    if (referrers(edit, 'schema', name).length + tablesListing(draft, name).length === 0) draft.putSchema(id, null);
  }
}
