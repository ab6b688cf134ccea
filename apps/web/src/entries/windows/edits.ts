import { sameValue } from '@redress/language';
import { character, isStored, textIn, type Field, type Schema, type Value, type Values } from '@redress/model';

/** What a window holds, as changes to what it started from. */
export interface Edits {
  /** The stored entry, or the defaults. */
  readonly base: Values;
  /** A diary's is its unsaved note. */
  readonly edits: Values;
  /** The edits that the user would miss. Those that links make as a window opens are not among them. */
  readonly typed: ReadonlySet<number>;
  /** For each edit whose field someone else has changed too, the value that it started from. */
  readonly conflicts: Values;
}

export const noEdits: Edits = { base: new Map(), edits: new Map(), typed: new Set(), conflicts: new Map() };

/** The stored items of a diary are not what its field shows. */
function startOf(base: Values, id: number): Value {
  const value = base.get(id) ?? null;
  return value?.type === 'diary' ? null : value;
}

export const valueIn = ({ base, edits }: Edits, id: number): Value =>
  edits.has(id) ? (edits.get(id) ?? null) : startOf(base, id);

const isSame = (a: Value, b: Value) => sameValue(textIn(a) === '' ? null : a, textIn(b) === '' ? null : b);

export function without({ base, edits, typed, conflicts }: Edits, ids: readonly number[]): Edits {
  const kept = (values: Values) => new Map([...values].filter(([id]) => !ids.includes(id)));
  return {
    base,
    edits: kept(edits),
    typed: new Set([...typed].filter((id) => !ids.includes(id))),
    conflicts: kept(conflicts),
  };
}

/** A display-only field is for the filters of the next save, so it counts even with the value that it had. */
export function withEdit(before: Edits, field: Field, value: Value, isTyped: boolean): Edits {
  const { id } = field;
  const { base, edits, typed, conflicts } = before;
  if (isSame(value, startOf(base, id)) && (isStored(field) || value === null)) return without(before, [id]);
  return { base, conflicts, edits: new Map([...edits, [id, value]]), typed: new Set(isTyped ? [...typed, id] : typed) };
}

/** What was typed after a note that has been sent. */
function restOf(note: Value, sent: Value): Value {
  const [now = '', was = ''] = [textIn(note), textIn(sent)];
  return now.startsWith(was) ? character(now.slice(was.length).trimStart()) : note;
}

/** What has been typed since `sent` was taken stays an edit, also if that took the change back. */
export function afterSaving(before: Edits, sent: Values, schema: Schema): Edits {
  const isDiary = (id: number) => schema.field(id).type.kind === 'diary';
  const base = new Map([...before.base, ...[...sent].filter(([id]) => !isDiary(id))]);
  let after: Edits = { ...before, base };
  for (const [id, value] of sent) {
    const now = valueIn(before, id);
    after = isSame(value, now)
      ? without(after, [id])
      : withEdit(after, schema.field(id), isDiary(id) ? restOf(now, value) : now, true);
  }
  return after;
}

/** A save can succeed without its answer arriving. */
function hasArrived(note: Value, was: Value | undefined, now: Value | undefined, login: string): boolean {
  const added = now?.type === 'diary' ? now.items.slice(was?.type === 'diary' ? was.items.length : 0) : [];
  return added.some(({ user, text }) => user === login && text === textIn(note));
}

/** Moves the edits onto a later version of the entry. Only a field that both sides have changed is a conflict. */
export function rebased(before: Edits, stored: Values, schema: Schema, login: string): Edits {
  const onlyHere = [...before.base].filter(([id]) => schema.find(id)?.option === 'displayOnly' && !stored.get(id));
  const base = new Map([...stored, ...onlyHere]);
  const conflicts = new Map<number, Value>();
  const settled: number[] = [];

  for (const [id, mine] of before.edits) {
    const field = schema.field(id);
    if (field.type.kind === 'diary') {
      if (hasArrived(mine, before.base.get(id), base.get(id), login)) settled.push(id);
      continue;
    }
    const theirs = startOf(base, id);
    const start = startOf(before.conflicts.has(id) ? before.conflicts : before.base, id);
    if (!isStored(field) || isSame(start, theirs)) continue;
    if (isSame(mine, theirs) || !before.typed.has(id)) settled.push(id);
    else conflicts.set(id, start);
  }
  return without({ ...before, base, conflicts }, settled);
}
