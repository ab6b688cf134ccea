import { coreFields, numberIn, type FieldChange, type Revision, type Values } from '@redress/model';

/** What one user did at one time. */
export interface Moment {
  readonly time: number;
  readonly user: string;
  readonly operation?: Revision['operation'];
  readonly notes: readonly { readonly fieldId: number; readonly text: string }[];
  readonly changes: readonly Pick<FieldChange, 'fieldId' | 'before' | 'after'>[];
}

const { createDate, entryId, lastModifiedBy, modifiedDate, status, statusHistory } = coreFields;
const bookkeeping: readonly number[] = [entryId, createDate, lastModifiedBy, modifiedDate, statusHistory];

function momentOf({ time, user, operation, changes, version }: Revision, tells: (fieldId: number) => boolean): Moment {
  // The first values are what the form shows, or what later changes start from.
  if (version === 1) return { time, user, operation, notes: [], changes: [] };
  return { time, user, notes: [], changes: changes.filter(({ fieldId }) => tells(fieldId)) };
}

/**
 * Diary items, field history and status history as one story, oldest first. The status history counts where the field
 * history lacks it, as in an entry from elsewhere.
 */
export function momentsOf(
  values: Values,
  revisions: readonly Revision[],
  shows: (fieldId: number) => boolean,
): Moment[] {
  const tells = (id: number) => shows(id) && !bookkeeping.includes(id) && values.get(id)?.type !== 'diary';
  const moments = revisions.map((revision) => momentOf(revision, tells));

  const history = values.get(statusHistory);
  for (const visit of history?.type === 'statusHistory' && shows(status) ? history.visits : []) {
    const isTold = ({ time, changes, operation }: Revision) =>
      time === visit.time &&
      (operation === 'create' ||
        changes.some(({ fieldId, after }) => fieldId === status && numberIn(after) === visit.status));
    const change = { fieldId: status, before: null, after: { type: 'selection', value: visit.status } } as const;
    if (!revisions.some(isTold)) moments.push({ time: visit.time, user: visit.user, notes: [], changes: [change] });
  }

  const byStamp = new Map(moments.map(({ time, user }, at) => [`${time} ${user}`, at]));
  for (const [fieldId, value] of values) {
    let previous = { time: NaN, at: 0 };
    for (const { time, user, text } of value?.type === 'diary' && shows(fieldId) ? value.items : []) {
      const known = byStamp.get(`${time} ${user}`) ?? moments.length;
      // Within one second only the diary knows the order, and an answer must not come before its question.
      const at = time === previous.time && known < previous.at ? moments.length : known;
      previous = { time, at };
      const moment = moments[at] ?? { time, user, notes: [], changes: [] };
      byStamp.set(`${time} ${user}`, at);
      moments[at] = { ...moment, notes: [...moment.notes, { fieldId, text }] };
    }
  }
  return moments
    .filter((it) => it.operation ?? it.notes.length + it.changes.length > 0)
    .sort((a, b) => a.time - b.time);
}
