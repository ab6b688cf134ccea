import { searchFaults, type SchemaAccess } from '@redress/access';
import { checkExpression, labelled, parseExpression, printExpression, typeOf, type Scope } from '@redress/language';
import {
  error,
  quote,
  refuseOnError,
  warning,
  type Expression,
  type Field,
  type GetStatistics,
  type Message,
  type Period,
  type Statistic,
  type ValueType,
} from '@redress/model';
import { computeStatistic } from '@redress/store';
import { fieldsIn, keyField, matchesFor } from './matches.js';
import { withWordSearch, type SearchCall } from './word-search.js';

const numbers: ValueType[] = ['integer', 'real', 'decimal', 'currency'];
const measures: ValueType[] = [...numbers, 'time', 'date', 'timeOfDay'];
const scalars: ValueType[] = [...measures, 'character', 'selection'];
const fitTypes: Record<Statistic, readonly ValueType[]> = {
  count: scalars,
  sum: numbers,
  average: measures,
  minimum: scalars,
  maximum: scalars,
};

export async function statisticsOf(call: SearchCall, access: SchemaAccess, request: GetStatistics) {
  const { caller, work } = call;
  const { schema } = access;
  const { statistic } = request;
  const faults: Message[] = [];
  const matches = matchesFor(caller, access, request, faults);
  const target = typeof request.target === 'string' ? parseTarget(request.target, matches.scope) : request.target;
  const groupBy = request.groupBy.flatMap((ref) => keyField(access, ref, faults) ?? []);
  if (new Set(groupBy).size < groupBy.length)
    faults.push(error('fieldGivenTwice', 'A field to group by is given twice.'));
  const periods = periodsOf(access, request, groupBy, faults);
  refuseOnError([...faults, ...targetFaults(access, statistic, target, matches.scope)]);

  const asked = { ...matches, statistic, target, groupBy, periods };
  const { rows, nulls, warnings } = await withWordSearch(call, request, asked, async (query, warnings) => ({
    ...(await computeStatistic(work, caller.context, query)),
    warnings,
  }));
  const targetField = target?.kind === 'field' ? schema.find(target.fieldId) : undefined;
  const skipped = `The statistic leaves out ${nulls} ${nulls === 1 ? 'entry' : 'entries'} without a value.`;
  const codes = new Set(rows.flatMap(({ result }) => (result?.type === 'currency' ? result.code : [])));
  const mixed = `The values are in ${codes.size} currencies, and each has rows of its own.`;
  return {
    rows: rows.map(({ group, result }) => ({
      group: groupBy.map((field, at) => labelled(schema, field, group[at] ?? null)),
      result: targetField ? labelled(schema, targetField, result) : result,
    })),
    messages: [
      ...warnings,
      ...(nulls > 0 ? [warning('nullsSkipped', skipped, { schema: schema.name })] : []),
      ...(codes.size > 1 ? [warning('mixedCurrencies', mixed, { schema: schema.name })] : []),
    ],
  };
}

function periodsOf({ schema }: SchemaAccess, request: GetStatistics, groupBy: readonly Field[], faults: Message[]) {
  const periods = new Map<Field, Period>();
  for (const { field: ref, period } of request.periods ?? []) {
    const field = groupBy.find((grouped) => grouped === schema.find(ref));
    if (field && !periods.has(field) && (field.type.kind === 'time' || field.type.kind === 'date')) {
      periods.set(field, period);
    } else {
      const text = `Field ${quote(String(ref))} cannot be grouped by ${period}. Only a time or a date that the statistic is grouped by can have a period, and only one.`;
      faults.push(error('badStatistic', text, { schema: schema.name }));
    }
  }
  return periods;
}

/** A field's bare name is enough. */
function parseTarget(text: string, scope: Scope): Expression | undefined {
  if (text.trim() === '') return undefined;
  const field = scope.schema.find(text);
  return field ? { kind: 'field', fieldId: field.id, source: 'entry' } : parseExpression(text, scope);
}

function targetFaults(
  access: SchemaAccess,
  statistic: Statistic,
  target: Expression | undefined,
  scope: Scope,
): Message[] {
  const subject = { schema: access.schema.name };
  if (!target) return statistic === 'count' ? [] : [error('badStatistic', `A ${statistic} needs a target.`, subject)];

  const faults = checkExpression(target, scope);
  if (faults.length > 0) return faults;
  const type = typeOf(target, scope);
  if (type && fitTypes[statistic].includes(type)) return searchFaults(access, fieldsIn(access.schema, target));
  const text = `No ${statistic} can be taken of ${printExpression(target, scope).slice(0, 200)} in schema ${quote(subject.schema)}: it is of type ${type ?? 'null'}.`;
  return [error('badStatistic', text, subject)];
}
