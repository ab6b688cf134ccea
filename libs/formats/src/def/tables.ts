import { quote, type LayoutType } from '@redress/model';
import type { Attributes } from './attributes.js';
import { ifRepresentable } from './faults.js';
import { counts, integerIn } from './numbers.js';
import { qualificationIn } from './qualifications.js';
import { fixedName, isSet } from './site.js';

/** A table whose source the model cannot hold lists nothing, and retains all its attributes. */
export function readTable(attributes: Attributes, omissions: string[]): Pick<LayoutType, 'table'> {
  const name = attributes.peek('tablefield-schema')?.value;
  if (!name) return {};
  return ifRepresentable(
    () => {
      const schema = fixedName(name, 'a schema');
      attributes.dialect.servers.assertHere(attributes.peek('tablefield-server')?.value ?? '');
      const query = attributes.peek('tablefield-query');
      const qualification = query?.value ? qualificationIn(query, 'search') : undefined;

      for (const label of ['tablefield-schema', 'tablefield-server', 'tablefield-query']) attributes.take(label);
      const maxRows = attributes.integer('tablefield-maxret', counts);
      return { table: { schema, ...(qualification && { qualification }), ...(maxRows ? { maxRows } : {}) } };
    },
    (what) => {
      omissions.push(`The table ${quote(attributes.text('name'))} lists nothing, because it has ${what}.`);
      return {};
    },
  );
}

/** A column can also show a field of the table's own schema. Such a one retains all its attributes. */
export function readColumn(attributes: Attributes): Pick<LayoutType, 'column'> {
  if (!isSet(attributes, 'colfield-parent') || !isSet(attributes, 'colfield-datafield')) return {};
  if (isSet(attributes, 'colfield-datasrc')) return {};
  attributes.take('colfield-datasrc');
  const table = integerIn(attributes.required('colfield-parent'), counts);
  const field = integerIn(attributes.required('colfield-datafield'), counts);
  const length = attributes.integer('colfield-collength', counts);
  return { column: { table, field, ...(length ? { length } : {}) } };
}
