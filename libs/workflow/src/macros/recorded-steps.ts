import type { Report } from '@redress/forms';
import { formatValue, isoText } from '@redress/language';
import { isPassword, type Field, type FieldRef, type InputValue, type Schema, type SortKey } from '@redress/model';
import type { FieldText, Macro, MacroStep, QueryStep, RecordedStep, ReportStep } from './macro.js';
import { literalTemplate } from './templates.js';

/** Plain data, which a client can keep as JSON. */
export interface Recording {
  readonly macro: Macro;
  /** The entry that was last submitted. */
  readonly last?: { readonly schema: string; readonly entryId: string };
}

/** The same for every user, whatever their zone and language. */
function templateFor(value: InputValue, field: Field): string {
  if (value?.type === 'keyword') return `$${value.keyword}$`;
  const isPlain = value !== null && value.type !== 'selection' && 'value' in value;
  return literalTemplate(isPlain ? isoText(value) : formatValue(value, field, { zone: 'UTC' }));
}

const nameIn = (schema: Schema, ref: FieldRef) => schema.find(ref)?.name ?? String(ref);

const listingOf = (schema: Schema, columns: readonly FieldRef[] = [], sort: readonly SortKey<FieldRef>[] = []) => ({
  columns: columns.map((ref) => nameIn(schema, ref)),
  sort: sort.map(({ field, descending }) => ({ field: nameIn(schema, field), descending })),
});

const reportStep = (schema: Schema, { columns, sort, groupings, measures, chart, detail }: Report): ReportStep => ({
  kind: 'report',
  ...listingOf(schema, columns, sort),
  groupings: groupings.map((it) => ({ ...it, field: nameIn(schema, it.field) })),
  measures: measures.map(({ statistic, field }) => ({
    statistic,
    field: field === undefined ? field : nameIn(schema, field),
  })),
  chart: chart?.kind,
  detail,
});

/** Refining a search or a report leaves only its last form. */
function withQuery(steps: readonly MacroStep[], query: QueryStep): MacroStep[] {
  const last = steps.at(-1);
  const isRefined = last?.kind === 'query' && last.schema === query.schema;
  return [...(isRefined ? steps.slice(0, -1) : steps), query];
}

/** A password becomes a parameter, so that it is stored nowhere. A file is left out, and the description says so. */
function withValues(macro: Macro, schema: Schema, given: ReadonlyMap<FieldRef, InputValue>) {
  let { description, parameters } = macro;
  const values: FieldText[] = [];
  for (const [ref, value] of given) {
    const field = schema.field(ref);
    if (value?.type === 'attachment') {
      description = `${description}\nThe file for ${field.name} was not recorded.`.trim();
    } else if (isPassword(field)) {
      if (!parameters.some(({ name }) => name === 'password')) parameters = [...parameters, { name: 'password' }];
      values.push({ field: field.name, text: '$password$' });
    } else values.push({ field: field.name, text: templateFor(value, field) });
  }
  return { values, rest: { description, parameters } };
}

/** The recording after one more thing that the user has done. `schema` is that step's. */
export function withRecorded({ macro, last }: Recording, done: RecordedStep, schema: Schema): Recording {
  const query = (qualification = '', listing = listingOf(schema)): QueryStep => ({
    kind: 'query',
    schema: schema.name,
    qualification,
    example: [],
    ...listing,
  });
  if (done.kind === 'query') {
    const step = query(done.qualification, listingOf(schema, done.columns, done.sort));
    return { last, macro: { ...macro, steps: withQuery(macro.steps, step) } };
  }
  if (done.kind === 'report') {
    const [before, latest] = macro.steps.slice(-2);
    const isRefined = latest?.kind === 'report' && before?.kind === 'query' && before.schema === schema.name;
    const steps = withQuery(isRefined ? macro.steps.slice(0, -1) : macro.steps, query(done.report.qualification));
    return { last, macro: { ...macro, steps: [...steps, reportStep(schema, done.report)] } };
  }

  const { values, rest } = withValues(macro, schema, done.values);
  const withSteps = (steps: readonly MacroStep[]) => ({ ...rest, steps });
  if (done.kind === 'submit') {
    const submitted = done.entryId ? { schema: schema.name, entryId: done.entryId } : undefined;
    return { last: submitted, macro: withSteps([...macro.steps, { kind: 'submit', schema: schema.name, values }]) };
  }
  if (values.length === 0) return { last, macro: withSteps(macro.steps) };
  if (done.kind === 'modifyAll') {
    const steps = withQuery(macro.steps, query(done.qualification));
    return { last, macro: withSteps([...steps, { kind: 'modifyAll', values }]) };
  }
  const isLast = last?.schema === schema.name && last.entryId === done.entryId;
  const entryId = isLast ? '$LASTID$' : literalTemplate(done.entryId);
  return { last, macro: withSteps([...macro.steps, { kind: 'modify', schema: schema.name, entryId, values }]) };
}
