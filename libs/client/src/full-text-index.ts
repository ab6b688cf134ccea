import type { FieldRef } from '@redress/model';
import type { ClientCalls } from './session.js';

export const fullTextIndexOn = (calls: ClientCalls) => ({
  status: () => calls.getFullTextStatus({}),
  /** Starts a reindex of all fields, those of a schema, or one. */
  reindex: (schema?: string, field?: FieldRef) => calls.reindexFullText({ schema, field }),
});
