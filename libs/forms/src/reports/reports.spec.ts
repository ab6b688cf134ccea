import { Schema } from '@redress/model';
import { describe, expect, it } from 'vitest';
import { chartOf } from './chart.js';
import { reportFromContent, reportFromQuery, reportToContent, reportToQuery } from './report.js';

describe("a report's query", () => {
  it('comes back as it was, also from a saved item', () => {
    const query = {
      q: `'8' LIKE "%a%"`,
      columns: '1,8',
      sort: '-3,8',
      group: '7,3:month',
      stats: 'count,sum:100',
      chart: 'line:2',
      detail: 'no',
    };
    expect(reportToQuery(reportFromContent(reportToContent(reportFromQuery(query))))).toEqual(query);
    expect(reportToQuery(reportFromQuery({ stats: 'count', chart: 'pie:9' }))).toEqual({ chart: 'pie' });
  });

  it.each([
    [{ group: '3:decade' }, '"decade" in its "group"'],
    [{ group: '1,2,4' }, '"4" in its "group"'],
    [{ stats: 'sum' }, '"sum" in its "stats"'],
    [{ columns: 'Status' }, '"Status" in its "columns"'],
  ])('is refused as %j', (query, problem) => expect(() => reportFromQuery(query)).toThrow(problem));
});

describe('a chart', () => {
  const fields = [
    [3, 'Created', 'time'],
    [8, 'Team', 'character'],
    [100, 'Hours', 'integer'],
  ];
  const schema = new Schema(
    1,
    { name: 'Ticket', shape: { kind: 'regular' } },
    fields.map(([id, name, kind]) => ({ id, name, type: { kind } })),
  );
  const group = (key, value, groups = []) => ({
    key,
    label: String(key?.value),
    figures: [[{ type: 'integer', value }]],
    groups,
  });
  const team = (name, value) => group({ type: 'character', value: name }, value);
  const month = (day, ...rest) => group({ type: 'date', value: Date.parse(day) / 86_400_000 }, ...rest);
  const chart = (query, groups) =>
    chartOf({
      schema,
      report: reportFromQuery(query),
      locale: { zone: 'America/Lima' },
      total: group(null, 1, groups),
    });

  it('has the periods without entries too, as 0 of a count and as gaps in an average', () => {
    const months = [month('2025-12-01', 3, [team('red', 3)]), month('2026-02-01', 2, [team('blue', 2)])];
    expect(chart({ group: '3:month,8', chart: 'bar' }, months)).toMatchObject({
      series: ['blue', 'red'],
      points: [
        { label: 'Dec 2025', values: [0, 3] },
        { label: 'Jan 2026', values: [0, 0] },
        { label: 'Feb 2026', values: [2, 0] },
      ],
    });
    const { points } = chart({ group: '3:month', stats: 'average:100', chart: 'line' }, months);
    expect(points.flatMap(({ values }) => values)).toEqual([3, null, 2]);
  });

  it('gathers the small slices of a pie, and says which bars it leaves out', () => {
    const teams = Array.from({ length: 50 }, (_, at) => team(`t${at}`, at + 1));
    expect(chart({ group: '8', chart: 'pie' }, teams).points.slice(6)).toEqual([
      { label: 't49', values: [50] },
      { label: '43 others', values: [(43 * 44) / 2] },
    ]);
    expect(chart({ group: '8', chart: 'bar' }, teams).notes).toEqual(['It shows 40 of 50 groups: the largest.']);
  });

  it('is no pie of averages', () => {
    expect(chart({ group: '8', stats: 'average:100', chart: 'pie' }, [team('red', 1)])).toMatch(/parts of a whole/);
  });
});
