import { FormRights } from '@redress/access';
import { plainEntry, type Client } from '@redress/client';
import {
  figureText,
  measureTitle,
  reportColumns,
  reportText,
  runReport,
  type Report,
  type ReportGroup,
  type ReportResult,
} from '@redress/forms';
import type { Entry, Field, Locale, Message, Schema, SortKey } from '@redress/model';
import { resultText, type StepResult } from '@redress/workflow';
import { Table, valueText } from '../../output/layout.js';
import type { Output } from '../../output/output.js';
import { safeLine, safeLines } from '../../output/safe-text.js';

export interface Listing {
  readonly schema: Schema;
  readonly qualification: string;
  readonly columns: readonly number[];
  readonly sort: readonly SortKey[];
}

/** Of the schema's usual columns, those that the user can never read are left out. */
export async function columnsOf(client: Client, listing: Listing): Promise<Field[]> {
  const { schema } = listing;
  const columns = reportColumns(schema, listing);
  if (listing.columns.length > 0) return columns;
  const rights = new FormRights(await client.schemas.access(schema.name), schema);
  return columns.filter((field) => rights.canSearch(field));
}

/** The entries must be keyed by id. */
export const cellsOf = ({ values }: Entry, columns: readonly Field[]): string[] =>
  columns.map(({ id }) => valueText(values.get(String(id)) ?? null));

const entriesOf = (
  { calls }: Client,
  { schema, qualification, sort }: Listing,
  columns: readonly Field[],
  keyById: boolean,
) =>
  calls.streamEntries({
    schema: schema.name,
    qualification,
    sort,
    projection: { fields: columns.map(({ id }) => id), keyById },
  });

async function printList(client: Client, listing: Listing, output: Output): Promise<void> {
  const columns = await columnsOf(client, listing);
  const table = new Table();
  let headings = [columns.map(({ name }) => name)];
  for await (const { entries, messages } of entriesOf(client, listing, columns, true)) {
    output.messages(messages);
    if (entries.length === 0) continue;
    await output.lines(table.lines([...headings, ...entries.map((entry) => cellsOf(entry, columns))]));
    headings = [];
    if (output.closed) return;
  }
}

export async function printReport(client: Client, schema: Schema, report: Report, locale: Locale, output: Output) {
  const result = await runReport(client.calls, schema, report, { locale });
  output.messages(result.messages);
  await output.lines(safeLines(reportText(result).trimEnd()));
}

/** Lists, reports and what was written go to standard output. */
export async function printResult(client: Client, result: StepResult, locale: Locale, output: Output): Promise<void> {
  output.messages(result.messages);
  if (result.kind === 'report') return printReport(client, result.schema, result.report, locale, output);
  if (result.kind !== 'query') return output.lines([safeLine(resultText(result))]);
  if (!result.isInterim && result.count > 0) await printList(client, result, output);
  output.remark(resultText(result));
}

function groupData(result: ReportResult, group: ReportGroup): object {
  const { schema, report } = result;
  const named = ({ values, ...entry }: Entry) =>
    plainEntry({
      ...entry,
      values: new Map(Array.from(values, ([id, value]) => [schema.find(id)?.name ?? id, value])),
    });
  return {
    label: group.label,
    count: group.count,
    figures: Object.fromEntries(
      report.measures.map((it, at) => [measureTitle(schema, it), figureText(result, group, at)]),
    ),
    groups: group.groups.map((inner) => groupData(result, inner)),
    entries: group.entries.map(named),
  };
}

/** A step's result for `--json`, with the notes and warnings of fetching it. */
export async function resultData(client: Client, result: StepResult, locale: Locale) {
  const { kind, schema } = result;
  const messages: Message[] = [...result.messages];
  const common = { kind, schema: schema.name, messages };
  switch (result.kind) {
    case 'query': {
      const { qualification, count } = result;
      if (result.isInterim) return { ...common, qualification, count };
      const batches: Entry[][] = [];
      for await (const batch of entriesOf(client, result, await columnsOf(client, result), false)) {
        batches.push([...batch.entries]);
        messages.push(...batch.messages);
      }
      return { ...common, qualification, count, entries: batches.flat().map(plainEntry) };
    }
    case 'report': {
      const made = await runReport(client.calls, schema, result.report, { locale });
      messages.push(...made.messages);
      return { ...common, total: groupData(made, made.total) };
    }
    case 'modifyAll':
      return { ...common, count: result.count, entryIds: result.entryIds };
    case 'submit':
    case 'modify':
      return { ...common, entryId: result.entryId };
  }
}
