import { Button, Group, MultiSelect, Paper, Select, Stack, Switch } from '@mantine/core';
import {
  canGroupBy,
  canMeasure,
  chartKinds,
  groupingTitle,
  hasPeriods,
  measureTitle,
  reportColumns,
  reportToQuery,
  statistics,
  type Report,
  type ReportQuery,
} from '@redress/forms';
import { isPassword, isStored, periods, type Schema } from '@redress/model';
import { IconSearch } from '@tabler/icons-react';
import { useMemo, useRef, useState } from 'react';
import { FormulaEditor } from '../queries/formula-editor.js';
import { locale } from '../server/locale.js';
import { useCommands } from '../shell/commands.js';
import { FieldsPicker } from '../ui/pickers.js';
import classes from './report.module.css';

interface Props {
  readonly schema: Schema;
  readonly report: Report;
  /** Gets the parts that changed. */
  readonly onChange: (changes: ReportQuery) => void;
}

/** The values of these options are spelled as in a report's query. */
function optionsFor(schema: Schema) {
  const fields = schema.fields.toSorted((a, b) => a.name.localeCompare(b.name));
  const keys = fields.filter(canGroupBy);
  return {
    groupings: keys.flatMap((field) =>
      hasPeriods(field)
        ? periods.map((period) => ({
            value: `${field.id}:${period}`,
            label: groupingTitle(schema, { field: field.id, period }),
          }))
        : { value: String(field.id), label: field.name },
    ),
    measures: [
      { value: 'count', label: 'Entries' },
      ...[...statistics.slice(1), statistics[0]].flatMap((statistic) =>
        fields
          .filter((field) => canMeasure(statistic, field))
          .map(({ id }) => ({ value: `${statistic}:${id}`, label: measureTitle(schema, { statistic, field: id }) })),
      ),
    ],
    sorts: keys.flatMap(({ id, name }) => [
      { value: String(id), label: name },
      { value: `-${id}`, label: `${name}, descending` },
    ]),
  };
}

const searchable = { searchable: true, limit: 200, nothingFoundMessage: 'Nothing matches' };
const chartNames = { bar: 'Bars', line: 'Line', pie: 'Pie' };
const itemsIn = (text = '') => text.split(',').filter(Boolean);
const fieldIn = (item = '') => item.replace(/^-|:.*/g, '');

function Search({ schema, report: { qualification }, onChange }: Props) {
  const [draft, setDraft] = useState({ of: qualification, text: qualification });
  const text = draft.of === qualification ? draft.text : qualification;
  const scope = useMemo(() => ({ schema, use: 'search' as const, locale: locale() }), [schema]);
  const editor = useRef<{ focus(): void }>(null);
  const search = () => onChange({ q: text.trim() });
  useCommands([{ label: 'Change the search', icon: IconSearch, keys: '/', run: () => editor.current?.focus() }]);
  return (
    <Group gap="xs" align="start" wrap="nowrap">
      <div style={{ flex: 1, minWidth: 0 }}>
        <FormulaEditor
          ref={editor}
          kind="qualification"
          scope={scope}
          label="Search"
          hideLabel
          placeholder="All entries"
          leftSection={<IconSearch size={16} />}
          value={text}
          onChange={(typed) => setDraft({ of: qualification, text: typed })}
          onSubmit={search}
        />
      </div>
      <Button variant={text.trim() === qualification ? 'default' : 'filled'} onClick={search}>
        Search
      </Button>
    </Group>
  );
}

export function ReportSettings(props: Props) {
  const { schema, report, onChange } = props;
  const options = useMemo(() => optionsFor(schema), [schema]);
  const query = reportToQuery(report);
  const [first, second] = itemsIn(query.group);
  const sort = itemsIn(query.sort);
  const { chart, measures } = report;
  const group = (...items: (string | null | undefined)[]) => onChange({ group: items.filter(Boolean).join() });
  // A link can group by an exact time, which is not on offer.
  const groupings = [
    ...options.groupings,
    ...report.groupings.flatMap((by) =>
      !by.period && hasPeriods(schema.find(by.field))
        ? { value: String(by.field), label: groupingTitle(schema, by) }
        : [],
    ),
  ];

  return (
    <Paper withBorder p="md" className="no-print">
      <Stack gap="sm">
        <Search {...props} />
        <div className={classes.settings}>
          <Select
            {...searchable}
            clearable
            label="Group by"
            placeholder="Nothing"
            data={groupings}
            value={first ?? null}
            onChange={(item) => group(item, fieldIn(second) === fieldIn(item ?? '') ? null : second)}
          />
          <Select
            {...searchable}
            clearable
            label="Then by"
            placeholder="Nothing"
            disabled={!first}
            data={groupings.filter(({ value }) => fieldIn(value) !== fieldIn(first))}
            value={second ?? null}
            onChange={(item) => group(first, item)}
          />
          <MultiSelect
            {...searchable}
            label="Statistics"
            data={options.measures}
            value={itemsIn(query.stats ?? 'count')}
            onChange={(items) => onChange({ stats: items.join() })}
          />
          <Select
            clearable
            label="Chart"
            placeholder="None"
            data={chartKinds.map((value) => ({ value, label: chartNames[value] }))}
            value={chart?.kind ?? null}
            onChange={(kind) => onChange({ chart: kind ? `${kind}:${(chart?.measure ?? 0) + 1}` : '' })}
          />
          {chart && measures.length > 1 && (
            <Select
              label="The chart shows"
              allowDeselect={false}
              data={measures.map((measure, at) => ({ value: String(at + 1), label: measureTitle(schema, measure) }))}
              value={String(chart.measure + 1)}
              onChange={(place) => onChange({ chart: `${chart.kind}:${place ?? 1}` })}
            />
          )}
        </div>
        <Switch
          label="List the entries"
          w="fit-content"
          checked={report.detail}
          onChange={({ target }) => onChange({ detail: target.checked ? '' : 'no' })}
        />
        {report.detail && (
          <div className={classes.listing}>
            <FieldsPicker
              label="Columns"
              flex="3 1 420px"
              schema={schema}
              only={(field) => isStored(field) && !isPassword(field)}
              value={report.columns.length > 0 ? report.columns : reportColumns(schema, report).map(({ id }) => id)}
              onChange={(ids) => onChange({ columns: ids.join() })}
            />
            <MultiSelect
              {...searchable}
              label="Sort by"
              flex="1 1 180px"
              placeholder={sort.length > 0 ? undefined : 'The usual order'}
              data={options.sorts}
              value={sort}
              onChange={(items) =>
                onChange({ sort: [...new Map(items.map((item) => [fieldIn(item), item])).values()].join() })
              }
            />
          </div>
        )}
      </Stack>
    </Paper>
  );
}
