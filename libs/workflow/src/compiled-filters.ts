import { compileCondition, compileText, type Environment, type Scope } from '@redress/language';
import {
  error,
  operations,
  quote,
  warning,
  type Action,
  type Catalog,
  type Field,
  type Filter,
  type Operation,
  type Schema,
} from '@redress/model';
import { compilePushFields } from './push-fields.js';
import { fieldReferences, ownSchema } from './references.js';
import { compileSetFields } from './set-fields.js';
import type { Step } from './step.js';

export interface CompiledFilter {
  readonly name: string;
  readonly matches: (environment: Environment) => boolean;
  readonly steps: readonly Step[];
  readonly elseSteps: readonly Step[];
}

/** The filters of one operation on one schema, in the order in which they run. */
export interface FilterPlan {
  readonly filters: readonly CompiledFilter[];
  /** The diaries whose stored items they read. The others need not be loaded. */
  readonly diaries: readonly Field[];
  /** The ids of the fields that they can set. */
  readonly settable: ReadonlySet<number>;
}

const plans = new WeakMap<Catalog, Map<Schema, ReadonlyMap<Operation, FilterPlan>>>();
const noFilters: FilterPlan = { filters: [], diaries: [], settable: new Set() };

/** Compiled when first needed, once for each version of the definitions. */
export function filterPlan(catalog: Catalog, schema: Schema, operation: Operation): FilterPlan {
  let bySchema = plans.get(catalog);
  if (!bySchema) plans.set(catalog, (bySchema = new Map<Schema, Map<Operation, FilterPlan>>()));
  let byOperation = bySchema.get(schema);
  if (!byOperation) bySchema.set(schema, (byOperation = compilePlans(catalog, schema)));
  return byOperation.get(operation) ?? noFilters;
}

function compilePlans(catalog: Catalog, schema: Schema): Map<Operation, FilterPlan> {
  const filters = catalog
    .named('filter')
    .all()
    .filter((filter) => filter.enabled && filter.schemas.includes(schema.name))
    .sort((a, b) => a.order - b.order || (a.name < b.name ? -1 : 1))
    .map((filter) => ({
      filter,
      compiled: compileFilter(filter, schema, catalog),
      diaries: diariesRead(filter, schema),
    }));

  return new Map(
    operations.map((operation) => {
      const chosen = filters.filter(({ filter }) => filter.operations.includes(operation));
      const diaries = [...new Set(chosen.flatMap((it) => it.diaries))];
      const settable = new Set(chosen.flatMap(({ filter }) => fieldsSet(filter)));
      return [operation, { filters: chosen.map(({ compiled }) => compiled), diaries, settable }];
    }),
  );
}

const fieldsSet = (filter: Filter): number[] =>
  [...filter.actions, ...filter.elseActions].flatMap((action) =>
    action.kind === 'setFields' ? action.assignments.map(({ field }) => field) : [],
  );

function diariesRead(filter: Filter, schema: Schema): Field[] {
  return [...fieldReferences(filter)]
    .flatMap((it) => (it.schema === ownSchema && it.readsStored ? (schema.find(it.fieldId) ?? []) : []))
    .filter((field) => field.type.kind === 'diary');
}

function compileFilter(filter: Filter, schema: Schema, catalog: Catalog): CompiledFilter {
  const findSchema = (name: string) => (name === ownSchema ? schema : catalog.findSchema(name));
  const scope: Scope = { schema, current: schema, use: 'assignment', findSchema };
  return {
    name: filter.name,
    matches: compileCondition(filter.qualification, { ...scope, use: 'condition' }, 'workflow'),
    steps: filter.actions.map((action) => compileAction(action, filter, scope)),
    elseSteps: filter.elseActions.map((action) => compileAction(action, filter, scope)),
  };
}

function compileAction(action: Action, filter: Filter, scope: Scope): Step {
  switch (action.kind) {
    case 'message': {
      const textFor = compileText(action.text);
      return (context) => {
        context.report({ type: action.type, number: action.number, text: textFor(context.environment, scope) });
        return undefined;
      };
    }
    case 'setFields':
      return compileSetFields(action, filter, scope);
    case 'pushFields':
      return compilePushFields(action, filter, scope);
    case 'unsupported': {
      const text = `Filter ${quote(filter.name)} reached an action that Redress cannot run: ${action.description}.`;
      const message = (action.afterCommit ? warning : error)('unsupported', text, { schema: scope.schema.name });
      return (context) => {
        context.report(message);
        return undefined;
      };
    }
  }
}
