import { sameValue } from '@redress/language';
import { coreFields, messageNumbers, Refusal, textIn, type Value } from '@redress/model';
import { table, valueText } from '../../../output/layout.js';
import { shownText } from './form-lines.js';
import type { FormState, StoredEntry } from './form-state.js';
import type { Terminal } from './terminal.js';

export const isConflict = (thrown: unknown): boolean =>
  thrown instanceof Refusal && thrown.number === messageNumbers.changedSinceRead;

const latestIn = (value: Value) => (value?.type === 'diary' ? (value.items.at(-1)?.text ?? '') : valueText(value));

/** Shows both versions, and lays the user's changes over the newer one. True if that is to be saved. */
export async function settleConflict(state: FormState, theirs: StoredEntry, terminal: Terminal): Promise<boolean> {
  const mine = state.changed;
  const before = new Map(state.schema.fields.map(({ id }) => [id, state.storedValue(id)]));
  // What was typed as it stood is no change, and must not undo theirs.
  for (const id of state.edits.keys()) if (!mine.some((field) => field.id === id)) state.edits.delete(id);
  state.stored = theirs;

  const differing = state.schema.fields.filter(
    (field) =>
      field.option !== 'system' &&
      (mine.includes(field) || !sameValue(before.get(field.id) ?? null, state.storedValue(field.id))),
  );
  const rows = differing.map((field) => [
    state.label(field),
    latestIn(state.storedValue(field.id)),
    mine.includes(field) ? shownText(state, field) : '(not changed)',
  ]);
  const who = textIn(state.storedValue(coreFields.lastModifiedBy)) ?? 'Somebody';
  await terminal.say(`${who} has changed this entry since you opened it.`);
  await terminal.print(table(['Field', 'Now', 'Yours'], rows));
  return (await terminal.choose('What now?', ['Save my changes over it', 'Go on editing'])) === 0;
}
