import { Checkbox, Select, Textarea } from '@mantine/core';
import { canGroupBy, canMeasure, chartKinds, hasPeriods, mostGroupings, statistics } from '@redress/forms';
import { coreFields, periods, Schema, valueTypeOf, type Field } from '@redress/model';
import type { MacroParameter, MacroStep, QueryStep, ReportStep } from '@redress/workflow';
import { useMemo } from 'react';
import { FormulaEditor } from '../queries/formula-editor.js';
import { useSchema } from '../server/definitions.js';
import { locale } from '../server/locale.js';
import { capitalised } from '../ui/capitals.js';
import { Refused } from '../ui/messages.js';
import { SchemaPicker } from '../ui/pickers.js';
import { RowList } from './row-list.js';
import { FieldSelect, FieldTexts, ListingInputs, Pair, TemplateInput } from './step-inputs.js';

interface Props<Step> {
  readonly step: Step;
  readonly schema: Schema | undefined;
  readonly parameters: readonly MacroParameter[];
  /** `added` is a parameter that the step has begun to use. */
  readonly onChange: (step: Step, added?: MacroParameter) => void;
}

const optionsOf = (words: readonly string[]) => words.map((value) => ({ value, label: capitalised(value) }));

/** As the fields of a current entry, parameters are completed and checked by the editor of qualifications. */
function asSchema(parameters: readonly MacroParameter[], like: Schema): Schema | undefined {
  const model = like.find(coreFields.entryId);
  const asField = (field: Field, name: string, at: number): Field => ({
    ...field,
    id: 2_000_000_000 + at,
    name,
    option: 'optional',
    type: { kind: 'character' },
    displays: [],
  });
  const fields = model ? parameters.map(({ name }, at) => asField(model, name, at)) : [];
  return new Schema(0, { ...like.definition, name: 'Parameters' }, fields);
}

/** In a calculation a parameter can be a number, which the editor cannot know. */
const calculatesWithParameter = (text: string, parameters: readonly MacroParameter[]) =>
  parameters.some(({ name }) => text.includes(`$${name}$`)) && /\$\s*[-+*/]|[-+*/]\s*\$/.test(text);

function QueryInputs({ step, schema, parameters, onChange }: Props<QueryStep>) {
  const scope = useMemo(
    () => schema && ({ schema, current: asSchema(parameters, schema), use: 'search', locale: locale() } as const),
    [schema, parameters],
  );
  const shared = { label: 'Qualification', placeholder: 'All entries', value: step.qualification };
  const change = (qualification: string) => onChange({ ...step, qualification });
  return (
    <>
      {scope ? (
        <FormulaEditor
          {...shared}
          kind="qualification"
          scope={scope}
          onChange={change}
          isPlain={(text) => calculatesWithParameter(text, parameters)}
        />
      ) : (
        <Textarea {...shared} autosize onChange={({ currentTarget }) => change(currentTarget.value)} />
      )}
      <FieldTexts
        label="Matching this example"
        noun="field to match"
        {...{ schema, parameters }}
        values={step.example}
        onChange={(example, added) => onChange({ ...step, example }, added)}
      />
      <ListingInputs schema={schema} value={step} onChange={(listing) => onChange({ ...step, ...listing })} />
    </>
  );
}

function ReportInputs({ step, schema, onChange }: Props<ReportStep>) {
  return (
    <>
      <ListingInputs schema={schema} value={step} onChange={(listing) => onChange({ ...step, ...listing })} />
      <RowList
        label="Group by"
        noun="grouping"
        most={mostGroupings}
        rows={step.groupings}
        blank={{ field: '' }}
        onChange={(groupings) => onChange({ ...step, groupings })}
      >
        {({ field, period }, change, at) => (
          <Pair>
            <FieldSelect
              label={`Field of grouping ${at + 1}`}
              schema={schema}
              only={canGroupBy}
              value={field}
              onChange={(name) => change({ field: name })}
            />
            {hasPeriods(schema?.find(field)) && (
              <Select
                aria-label={`Period of grouping ${at + 1}`}
                placeholder="Each value"
                data={optionsOf(periods)}
                value={period ?? null}
                onChange={(word) => change({ field, period: periods.find((it) => it === word) })}
              />
            )}
          </Pair>
        )}
      </RowList>
      <RowList<ReportStep['measures'][number]>
        label="Statistics"
        noun="statistic"
        rows={step.measures}
        blank={{ statistic: 'count' }}
        onChange={(measures) => onChange({ ...step, measures })}
      >
        {({ statistic, field }, change, at) => (
          <Pair>
            <Select
              aria-label={`Statistic ${at + 1}`}
              allowDeselect={false}
              data={optionsOf(statistics)}
              value={statistic}
              onChange={(word) =>
                change({
                  statistic: statistics.find((it) => it === word) ?? statistic,
                  field: word === 'count' ? undefined : (field ?? ''),
                })
              }
            />
            {field !== undefined && (
              <FieldSelect
                label={`Field of statistic ${at + 1}`}
                schema={schema}
                only={(it) => canMeasure(statistic, it)}
                value={field}
                onChange={(name) => change({ statistic, field: name })}
              />
            )}
          </Pair>
        )}
      </RowList>
      <Select
        label="Chart"
        placeholder="None"
        maw={200}
        data={optionsOf(chartKinds)}
        value={step.chart ?? null}
        onChange={(word) => onChange({ ...step, chart: chartKinds.find((it) => it === word) })}
      />
      <Checkbox
        label="List the entries"
        checked={step.detail}
        onChange={({ currentTarget }) => onChange({ ...step, detail: currentTarget.checked })}
      />
    </>
  );
}

const canBeSet = (field: Field) => field.option !== 'system' && ![undefined, 'attachment'].includes(valueTypeOf(field));

export function StepEditor({
  step,
  schemaName,
  parameters,
  onChange,
}: Omit<Props<MacroStep>, 'schema'> & { schemaName: string }) {
  const { data: schema, error } = useSchema(schemaName);
  const shared = { schema, parameters, onChange };
  return (
    <>
      {'schema' in step && (
        <SchemaPicker
          label="Schema"
          value={step.schema}
          onChange={(name = '') => onChange({ ...step, schema: name })}
        />
      )}
      <Refused error={error} />
      {step.kind === 'query' && <QueryInputs {...shared} step={step} />}
      {step.kind === 'report' && <ReportInputs {...shared} step={step} />}
      {step.kind === 'modify' && (
        <TemplateInput
          label="Entry id"
          showLabel
          parameters={parameters}
          value={step.entryId}
          onChange={(entryId, added) => onChange({ ...step, entryId }, added)}
        />
      )}
      {'values' in step && (
        <FieldTexts
          label="Values"
          noun="value"
          only={canBeSet}
          {...{ schema, parameters }}
          values={step.values}
          onChange={(values, added) => onChange({ ...step, values }, added)}
        />
      )}
    </>
  );
}
