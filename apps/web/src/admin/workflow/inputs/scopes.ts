import { operandsOf, type Scope } from '@redress/language';
import { noSchema, type Expression, type Schema } from '@redress/model';
import { ownSchema } from '@redress/workflow';
import { useQueries } from '@tanstack/react-query';
import { schemaQuery, useSchema, useSchemas } from '../../../server/definitions.js';
import { locale } from '../../../server/locale.js';

// The scopes in which the server reads each part of workflow.

export const conditionScope = (schema: Schema): Scope => ({
  schema,
  current: schema,
  use: 'condition',
  locale: locale(),
});

export const searchScope = (schema: Schema, current?: Schema): Scope => ({
  schema,
  current,
  use: 'search',
  locale: locale(),
});

export const textScope = (schema: Schema = noSchema): Scope => ({ schema, current: schema, use: 'assignment' });

function schemasLookedUp(value: Expression | string): string[] {
  if (typeof value !== 'string') return [...operandsOf(value)].flatMap((it) => (it.kind === 'lookup' ? it.schema : []));
  return Array.from(value.matchAll(/LOOKUP\s*\(\s*"((?:[^"]|"")*)"/gi), ([, name = '']) => name.replaceAll('""', '"'));
}

/** The scope of one expression, which fetches the schemas that its look-ups name. */
export function useAssignmentScope(schema: Schema, value: Expression | string): { scope: Scope; loading: boolean } {
  const { data: known, isLoading } = useSchemas(true);
  const names = [...new Set(schemasLookedUp(value))].filter((name) => known?.some((it) => it.name === name));
  const fetched = useQueries({ queries: names.map(schemaQuery) });
  const findSchema = (name: string) =>
    name === ownSchema || name === schema.name ? schema : fetched[names.indexOf(name)]?.data;
  return {
    scope: { schema, current: schema, use: 'assignment', findSchema, locale: locale() },
    loading: isLoading || fetched.some((query) => query.isLoading),
  };
}

/** The schema that an action or a look-up names. For `Loaded`. */
export const useTarget = (name: string, own: Schema) => useSchema(name === ownSchema ? own.name : name);
