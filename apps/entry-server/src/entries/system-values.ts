import { character, coreFields, numberIn, time, valueTypeOf, type Value } from '@redress/model';
import type { Change, ChangeEnvironment } from '@redress/workflow';

/** Gives each field that has no value yet its default. An explicit null counts as a value. */
export function applyDefaults(environment: ChangeEnvironment, except?: Pick<ReadonlySet<unknown>, 'has'>): void {
  const { change } = environment;
  for (const field of change.schema.fields) {
    if (!field.default || change.sent.has(field.id) || except?.has(field) || !valueTypeOf(field)) continue;
    change.set(field, environment.defaultOf(field));
  }
}

/** Sets who changed the entry and when, unless a merge brought those along. */
export function stamp(change: Change, isNew: boolean): void {
  const fill = (id: number, value: Value) => {
    if (!change.sent.get(id)) change.set(change.schema.field(id), value);
  };
  if (isNew || !change.value(coreFields.createDate)) fill(coreFields.createDate, time(change.time));
  fill(coreFields.modifiedDate, time(change.time));
  fill(coreFields.lastModifiedBy, character(change.user));
}

/** Notes that the entry has come into its status, unless it was there already or a merge brought a history along. */
export function recordStatus(change: Change): void {
  const status = numberIn(change.value(coreFields.status));
  const cleared = change.sent.get(coreFields.statusHistory) === null;
  if (status === undefined || change.sent.get(coreFields.statusHistory)) return;
  if (!cleared && status === numberIn(change.storedValue(coreFields.status))) return;

  const history = change.value(coreFields.statusHistory);
  const others = history?.type === 'statusHistory' ? history.visits.filter((visit) => visit.status !== status) : [];
  const visits = [...others, { status, user: change.user, time: change.time }].sort((a, b) => a.status - b.status);
  change.set(change.schema.field(coreFields.statusHistory), { type: 'statusHistory', visits });
}
