import { cellsIn, type Layout } from '@redress/forms';

const mostBesideTimeline = 3;

/** Whether a form needs the page's whole width. */
export const isWide = (layout: Layout): boolean =>
  [layout, ...cellsIn(layout).flatMap((cell) => (cell.kind === 'pages' ? cell.pages : []))]
    .flatMap(({ sections }) => sections.flatMap(({ rows }) => rows))
    .some((row) => row.filter(({ kind }) => kind !== 'button').length > mostBesideTimeline);
