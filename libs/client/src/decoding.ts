import * as model from '@redress/model';
import { dateOf, type PlainDiaryItem, type PlainVisit } from './plain-values.js';

// Calls give both of these decoded. Remedy's text forms are found in its tables, and in data that came from them.

export const decodeDiary = (text: string): PlainDiaryItem[] =>
  model.decodeDiary(text).map((item) => ({ ...item, time: dateOf(item.time) }));

/** `labels` are those of the Status field, in their order. */
export function decodeStatusHistory(text: string, labels: readonly string[]): Record<string, PlainVisit> {
  const visits = model.decodeStatusHistory(
    text,
    labels.map((label, value) => ({ value, label })),
  );
  return Object.fromEntries(
    visits.map(({ status, user, time }) => [labels[status] ?? status, { user, time: dateOf(time) }]),
  );
}
