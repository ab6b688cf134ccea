import { operandsOf } from '@redress/language';
import {
  coreFields,
  homeOf,
  quote,
  textIn,
  type Catalog,
  type CheckFinding,
  type Comparison,
  type Expression,
  type Field,
  type Qualification,
  type Schema,
} from '@redress/model';

const isFixed = (side: Expression) =>
  [...operandsOf(side)].every(({ kind }) => kind !== 'field' && kind !== 'statusHistory');

/** The field on which an index would find a comparison's matches. */
function soughtIn({ operator, left, right }: Comparison, schema: Schema): Field[] {
  if (operator === '!=') return [];
  const [field, other] = left.kind === 'field' || operator === 'LIKE' ? [left, right] : [right, left];
  if (field.kind !== 'field' || !isFixed(other)) return [];
  const hasFixedStart = other.kind === 'value' && /^[^%_[]/.test(textIn(other.value) ?? '');
  const found = operator !== 'LIKE' || hasFixedStart ? schema.find(field.fieldId) : undefined;
  return found && found.type.kind !== 'diary' ? [found] : [];
}

function leadsAnIndex(schema: Schema, field: Field): boolean {
  const home = homeOf(schema, field);
  const { id } = home.field;
  return id === coreFields.entryId || home.schema.definition.indexes.some(({ fields }) => fields[0] === id);
}

/** Whether the database can find the matches without reading every entry, if the fields that pass have indexes. */
function isServed(qualification: Qualification, schema: Schema, hasIndex: (field: Field) => boolean): boolean {
  switch (qualification.kind) {
    case 'comparison':
      return soughtIn(qualification, schema).some(hasIndex);
    case 'and':
      return qualification.terms.some((term) => isServed(term, schema, hasIndex));
    case 'or':
      return qualification.terms.every((term) => isServed(term, schema, hasIndex));
    case 'not':
      return false;
  }
}

function adviceFor(qualification: Qualification | undefined, schema: Schema): string | undefined {
  if (!qualification) return 'It has no qualification.';
  if (isServed(qualification, schema, (field) => leadsAnIndex(schema, field))) return undefined;
  const helpful = schema.storedFields.filter((each) =>
    isServed(qualification, schema, (field) => field === each || leadsAnIndex(schema, field)),
  );
  if (helpful.length === 0) return 'No single index would serve its qualification.';
  return `An index that starts with ${helpful.map(({ name }) => quote(name)).join(' or ')} would serve it.`;
}

export function unindexedEscalations(catalog: Catalog): CheckFinding[] {
  const running = catalog
    .named('escalation')
    .all()
    .filter(({ enabled }) => enabled);
  return running.flatMap(({ name, schemas, qualification }) =>
    schemas.flatMap((schemaName): CheckFinding[] => {
      const schema = catalog.findSchema(schemaName);
      const advice = schema && !schema.isSystem && adviceFor(qualification, schema);
      const text = `The escalation ${quote(name)} reads every entry of schema ${quote(schemaName)} on each run.`;
      return advice
        ? [{ severity: 'warning', topic: 'index', kind: 'escalation', name, text: `${text} ${advice}` }]
        : [];
    }),
  );
}
