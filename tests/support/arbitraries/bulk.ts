import fc from 'fast-check';
import { among, answer, messages, name, on, shape, some, text } from './basics.js';
import { value } from './values.js';

export const calls = {
  mergeEntries: [
    shape(
      {
        schema: text,
        fields: some(text),
        rows: some(some(fc.oneof(value, among(undefined)))),
        mode: among('error', 'newId', 'overwrite', 'update', 'alwaysNewId'),
      },
      { skipRequired: on, skipPatterns: on, skipFilters: on },
    ),
    answer({ rows: some(shape({ result: among('created', 'changed', 'rejected'), messages }, { entryId: name })) }),
  ],
};
