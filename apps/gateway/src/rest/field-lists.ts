import { allPages, type OutgoingContext } from '@redress/client';
import type { Field } from '@redress/model';
import type { Backends } from '../backends/backends.js';

export const allFieldsOf = (backends: Backends, context: OutgoingContext, schema: string): Promise<Field[]> =>
  allPages(
    (pageToken) => backends.calls('FieldService').listFields(context, { schema, pageToken }),
    ({ fields }) => fields,
  );
