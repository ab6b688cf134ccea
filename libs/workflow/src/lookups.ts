import { compileExpression, operandsOf } from '@redress/language';
import {
  coreFields,
  quote,
  refusal,
  type Catalog,
  type Expression,
  type Lookup,
  type Schema,
  type StoredEntry,
  type Value,
} from '@redress/model';
import { Change } from './change.js';
import { ChangeEnvironment } from './environment.js';
import { ownSchema } from './references.js';
import type { StepContext } from './step.js';

export const targetSchema = (catalog: Catalog, name: string, own: Schema): Schema =>
  name === ownSchema ? own : catalog.schema(name);

/** Compiles the look-ups in some expressions. Those with the same schema and qualification share one search. */
export function compileLookups(
  expressions: readonly Expression[],
): ((context: StepContext) => Promise<Map<Lookup, Value>>) | undefined {
  const searches = new Map<string, [Lookup, ...Lookup[]]>();
  for (const operand of expressions.flatMap((expression) => [...operandsOf(expression)])) {
    if (operand.kind !== 'lookup') continue;
    const key = JSON.stringify([operand.schema, operand.qualification]);
    searches.set(key, [operand, ...(searches.get(key) ?? [])]);
  }
  if (searches.size === 0) return undefined;

  return async ({ host, environment }) => {
    const { change } = environment;
    const values = new Map<Lookup, Value>();
    for (const lookups of searches.values()) {
      const schema = targetSchema(host.catalog, lookups[0].schema, change.schema);
      const fieldIds = lookups.map(({ take }) => (take.kind === 'field' ? take.fieldId : coreFields.statusHistory));
      const matches = await host.find({
        schema,
        qualification: lookups[0].qualification,
        current: change.schema,
        environment,
        fields: [...new Set(fieldIds)].map((id) => schema.field(id)),
        limit: lookups.every(({ multipleMatches }) => multipleMatches === 'first') ? 1 : 2,
      });

      for (const lookup of lookups) {
        const entry = chosenMatch(lookup, schema, matches);
        const found = new ChangeEnvironment(new Change(schema, 'get', entry, change.user, change.time), host);
        values.set(lookup, compileExpression(lookup.take, { schema, use: 'condition' })(found));
      }
    }
    return values;
  };
}

function chosenMatch(lookup: Lookup, schema: Schema, matches: readonly StoredEntry[]): StoredEntry | undefined {
  const subject = { schema: schema.name };
  if (matches.length === 0 && lookup.noMatch === 'error') {
    throw refusal('noMatch', `A look-up in schema ${quote(schema.name)} found no entry.`, subject);
  }
  if (matches.length > 1 && lookup.multipleMatches === 'error') {
    throw refusal('multipleMatches', `A look-up in schema ${quote(schema.name)} found more than one entry.`, subject);
  }
  return matches.length > 1 && lookup.multipleMatches === 'null' ? undefined : matches[0];
}
