import type { Extract, FieldPeriod, SearchCalls, StatisticRow, TextHit, TextRun } from '@redress/model';
import * as wire from '../generated/index.redress.v1.js';
import * as map from '../mapping/index.js';
import { service } from '../service.js';
import { entry, fieldRefs, projection } from './entries.js';
import { condition, formula, qualification } from './expressions.js';
import { messages } from './messages.js';
import { pageRequest, pageResponse } from './pages.js';
import { sortKeys } from './schemas.js';
import { traceable, traced } from './traces.js';
import { value } from './values.js';

const search = { schema: map.text, qualification: map.optional(qualification), plainLike: map.option };
const listing = {
  ...search,
  sort: sortKeys(map.fieldRef),
  projection: map.defaulting(projection, { fields: [] }),
  runFilters: map.option,
};
const entries = map.list(entry);
const fieldPeriod = map.message<FieldPeriod, wire.FieldPeriod>({
  field: map.fieldRef,
  period: map.enumeration(wire.Period),
});
const row = map.message<StatisticRow, wire.StatisticRow>({ group: map.list(value), result: value });
const run = map.message<TextRun, wire.TextRun>({ text: map.text, hit: map.flag });
const extract = map.message<Extract, wire.Extract>({ fieldId: map.count, field: map.text, runs: map.list(run) });
const hit = map.message<TextHit, wire.TextHit>({
  schema: map.text,
  entryId: map.text,
  title: map.text,
  weight: map.count,
  extracts: map.list(extract),
});

export const searchService = service<SearchCalls, wire.SearchServiceDefinition>(
  wire.SearchServiceDefinition,
  'entry-server',
  {
    listEntries: {
      request: map.message({
        ...listing,
        ...pageRequest,
        offset: map.optional(map.count),
        count: map.option,
        ...traceable,
      }),
      response: map.message({ entries, total: map.optional(map.count64), ...traced, ...pageResponse }),
    },
    streamEntries: { request: map.message(listing), response: map.message({ entries, messages }) },
    getStatistics: {
      request: map.message({
        ...search,
        statistic: map.enumeration(wire.Statistic),
        target: map.optional(formula),
        groupBy: fieldRefs,
        periods: map.nonEmptyList(map.list(fieldPeriod)),
      }),
      response: map.message({ rows: map.list(row), messages }),
    },
    searchText: {
      request: map.message({
        text: map.text,
        schemas: map.list(map.text),
        prefix: map.option,
        ...pageRequest,
        count: map.option,
      }),
      response: map.message({ hits: map.list(hit), total: map.optional(map.count64), ...pageResponse }),
    },
    parseQualification: {
      request: map.message({ schema: map.text, qualification, view: map.nonEmptyText }),
      response: map.message({ tree: map.optional(condition), text: map.text, messages }),
    },
  },
);
