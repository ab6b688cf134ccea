import { Anchor, Group, Table, Text, VisuallyHidden } from '@mantine/core';
import {
  figureText,
  groupingTitle,
  measureTitle,
  reportToQuery,
  summaryLines,
  type ReportGroup,
  type ReportResult,
} from '@redress/forms';
import { formatValue } from '@redress/language';
import { coreFields, valueTypeOf, type Field } from '@redress/model';
import { Fragment, type ReactNode } from 'react';
import { Link } from 'wouter';
import { ValueText } from '../fields/value-text.js';
import { paths } from '../paths.js';
import { Panel } from '../ui/panel.js';
import { counted, numberText } from '../ui/wording.js';
import classes from './report.module.css';

interface Props {
  readonly result: ReportResult;
}
type OfGroup = Props & { readonly group: ReportGroup };

const Scrolled = ({ label, snug, children }: { label: string; snug?: boolean; children: ReactNode }) => (
  <div className={classes.scroller} role="group" aria-label={label} tabIndex={0}>
    <Table className={classes.table} data-snug={snug} aria-label={label} verticalSpacing={6}>
      {children}
    </Table>
  </div>
);

function GroupLink({ result: { schema, report }, group, children }: OfGroup & { children: ReactNode }) {
  const { columns, sort } = reportToQuery(report);
  return (
    <Anchor
      component={Link}
      href={paths.list(schema.name, { q: group.qualification, columns, sort })}
      inherit
      className="verbatim"
    >
      {children}
    </Anchor>
  );
}

function figureOf(result: ReportResult, group: ReportGroup, at: number): string {
  const [value] = group.figures[at] ?? [];
  if (!value) return '–';
  return result.report.measures[at]?.statistic === 'count' && value.type === 'integer'
    ? numberText(value.value)
    : figureText(result, group, at);
}

export function SummaryTable({ result }: Props) {
  const { schema, report, total } = result;
  const depth = report.groupings.length;
  const outerOf = new Map(total.groups.flatMap((outer) => outer.groups.slice(0, 1).map((inner) => [inner, outer])));

  function labelCell(group: ReportGroup, labels: readonly string[], at: number, isSum: boolean) {
    const linked = at === depth - 1 || group === total ? group : outerOf.get(group);
    // An outer group's label is shown once, and read out on every line.
    if (!linked) return <VisuallyHidden>{labels[at]}</VisuallyHidden>;
    return isSum ? (
      labels[at]
    ) : (
      <GroupLink result={result} group={linked}>
        {labels[at]}
      </GroupLink>
    );
  }
  return (
    <Panel title="Summary">
      <Scrolled label="Summary" snug>
        <Table.Thead>
          <Table.Tr>
            {report.groupings.map((grouping, at) => (
              <Table.Th key={at}>{groupingTitle(schema, grouping)}</Table.Th>
            ))}
            {report.measures.map((measure, at) => (
              <Table.Th key={at} data-figure={depth > 0 || undefined}>
                {measureTitle(schema, measure)}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          {summaryLines(result).map(({ labels, group, isSum }, line) => (
            <Table.Tr key={line} data-strong={group === total ? 'shaded' : isSum || undefined}>
              {labels.map((_, at) => (
                <Table.Th key={at} scope="row">
                  {labelCell(group, labels, at, isSum)}
                </Table.Th>
              ))}
              {group.figures.map((_, at) => (
                <Table.Td key={at} data-figure={depth > 0 || undefined}>
                  {figureOf(result, group, at)}
                </Table.Td>
              ))}
            </Table.Tr>
          ))}
        </Table.Tbody>
      </Scrolled>
    </Panel>
  );
}

const isText = (field: Field) =>
  field.id !== coreFields.entryId &&
  ['character', 'diary', 'statusHistory', 'attachment'].includes(valueTypeOf(field) ?? '');
const isNumber = ({ type }: Field) => ['integer', 'real', 'decimal', 'currency'].includes(type.kind);
const lookOf = (field: Field) => ({
  [isNumber(field) ? 'data-figure' : isText(field) ? 'data-text' : 'data-short']: true,
});

const hasListed = ({ entries, groups }: ReportGroup): boolean => entries.length > 0 || groups.some(hasListed);

function GroupRows({ result, group, depth }: OfGroup & { depth: number }) {
  const { schema, report, columns, locale } = result;
  const figuresOf = (inner: ReportGroup) => [
    counted(inner.count, 'entry', 'entries'),
    ...report.measures.flatMap((measure, at) =>
      measure.field === undefined ? [] : `${measureTitle(schema, measure)}: ${figureOf(result, inner, at)}`,
    ),
  ];
  const unlisted = group.groups.length === 0 ? group.count - group.entries.length : 0;
  return (
    <>
      {group.groups.filter(hasListed).map((inner, at) => (
        <Fragment key={at}>
          <Table.Tr data-heading data-strong={depth === 0 ? 'shaded' : true}>
            <Table.Th colSpan={columns.length}>
              <Group gap="sm" align="baseline">
                <GroupLink result={result} group={inner}>
                  {inner.label}
                </GroupLink>
                <Text c="dimmed" size="xs" fw={400}>
                  {figuresOf(inner).join(' · ')}
                </Text>
              </Group>
            </Table.Th>
          </Table.Tr>
          <GroupRows result={result} group={inner} depth={depth + 1} />
        </Fragment>
      ))}
      {group.entries.map(({ id, values }) => (
        <Table.Tr key={id}>
          {columns.map((field, at) => {
            const value = values.get(String(field.id)) ?? null;
            const shown =
              value?.type === 'diary' || value?.type === 'statusHistory' ? (
                formatValue(value, field, locale)
              ) : (
                <ValueText value={value} field={field} />
              );
            return (
              <Table.Td key={field.id} {...lookOf(field)}>
                {at === 0 && value ? (
                  <Anchor component={Link} href={paths.entry(schema.name, id)} inherit c="inherit">
                    {shown}
                  </Anchor>
                ) : (
                  shown
                )}
              </Table.Td>
            );
          })}
        </Table.Tr>
      ))}
      {unlisted > 0 && (
        <Table.Tr>
          <Table.Td colSpan={columns.length}>
            <GroupLink result={result} group={group}>
              and {numberText(unlisted)} more
            </GroupLink>
          </Table.Td>
        </Table.Tr>
      )}
    </>
  );
}

export function DetailTable({ result }: Props) {
  const { columns, listed, total } = result;
  const cut = `Only ${numberText(listed)} of the ${numberText(total.count)} entries are listed. The figures cover all of them, and so does an export.`;
  return (
    <Panel title="Entries" description={listed < total.count && cut}>
      <Scrolled label="Entries">
        <Table.Thead>
          <Table.Tr>
            {columns.map((field) => (
              <Table.Th key={field.id} data-figure={isNumber(field) || undefined}>
                {field.name}
              </Table.Th>
            ))}
          </Table.Tr>
        </Table.Thead>
        <Table.Tbody>
          <GroupRows result={result} group={total} depth={0} />
        </Table.Tbody>
      </Scrolled>
    </Panel>
  );
}
