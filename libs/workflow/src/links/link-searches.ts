import {
  coreFields,
  limits,
  windowKeywords,
  type Entry,
  type Keyword,
  type Qualification,
  type Schema,
} from '@redress/model';
import { withKnownValues } from '../known-values.js';
import { answered, Halt, type LinkStep } from './link-step.js';
import { everyPage } from './loading.js';
import type { PickList } from './ports.js';
import type { WindowEnvironment } from './window-environment.js';

/** In a search, the server would give these another meaning. */
const ownKeywords: readonly Keyword[] = [...windowKeywords, 'SCHEMA', 'HARDWARE', 'OS'];

export const withWindowValues = (qualification: Qualification, environment: WindowEnvironment): Qualification =>
  withKnownValues(qualification, environment.scope, environment, (keyword) => ownKeywords.includes(keyword));

interface LinkSearch {
  readonly schema: Schema;
  readonly qualification: Qualification | undefined;
  readonly fields: readonly number[];
  /** A pick list is in the schema's own order; all else in that of entry ids. */
  readonly most: number | 'pick' | 'all';
}

export interface Matches {
  readonly entries: readonly Entry[];
  readonly more: boolean;
}

export async function findMatches(
  step: LinkStep,
  { schema, qualification, fields, most }: LinkSearch,
  environment: WindowEnvironment,
): Promise<Matches> {
  const request = {
    schema: schema.name,
    qualification: qualification && withWindowValues(qualification, environment),
    // Workflow acts on what it finds, so it must not miss an entry that is not indexed yet.
    plainLike: true,
    sort: most === 'pick' ? [] : [{ field: coreFields.entryId, descending: false }],
    projection: { fields, keyById: true },
    pageSize: most === 'pick' ? limits.pickList : most === 'all' ? limits.pageSize : most,
  };
  const fetchPage = (pageToken?: string) => answered(step, step.server.listEntries({ ...request, pageToken }));
  const pages = most === 'all' ? await everyPage(fetchPage) : [await fetchPage()];
  const entries = pages.flatMap((page) => page.entries);
  step.last.count = entries.length;
  return { entries, more: Boolean(pages.at(-1)?.nextPageToken) };
}

/** Narrows several matches to the one that the user picks. */
export async function pickRow<Row>(
  { window }: LinkStep,
  rows: readonly Row[],
  describe: (row: Row) => string,
  list: Omit<PickList, 'choices'>,
): Promise<readonly Row[]> {
  if (rows.length < 2) return rows;
  const at = await window.pick({ ...list, choices: rows.map(describe) });
  const row = at === undefined ? undefined : rows[at];
  if (row === undefined) throw new Halt();
  return [row];
}

export const pickEntry = (step: LinkStep, schema: Schema, { entries, more }: Matches): Promise<readonly Entry[]> =>
  pickRow(step, entries, ({ id, description }) => description?.trim() || id, { schema: schema.name, more });
