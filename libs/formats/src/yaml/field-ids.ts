import {
  coreFields,
  fieldIds,
  quote,
  stockCoreFields,
  type Field,
  type Schema,
  type SchemaShape,
} from '@redress/model';
import { noting, type Fault } from './faults.js';
import { pairsIn } from './forms.js';
import { valueAt, type Node } from './nodes.js';
import type { Place } from './place.js';
import { count } from './scalars.js';

const stock = stockCoreFields({ user: '', time: 0 });
const firstOwnId = fieldIds.lastReserved + 2;

/** The fields that a schema has without a word of them in its file. */
export function stockFieldsOf({ kind }: SchemaShape): readonly Field[] {
  if (kind === 'regular') return stock;
  return kind === 'join' ? stock.filter(({ id }) => id === coreFields.entryId) : [];
}

export const usualNextFieldId = (fields: readonly Pick<Field, 'id'>[]): number =>
  Math.min(
    fieldIds.last,
    fields.reduce((next, { id }) => Math.max(next, id + 1), firstOwnId),
  );

export interface FieldEntry {
  readonly id: number;
  readonly name: string;
  readonly node: Node;
}

/** The fields that a document lists. One without an id has that of its namesake in the install or the stock, or a new one. */
export function fieldEntries(
  document: Node,
  stockFields: readonly Field[],
  before: Schema | undefined,
  place: Place,
  found: Fault[],
): FieldEntry[] {
  const numberAt = (node: Node | undefined, faults: Fault[]) => node && noting(faults, () => count.read(node, place));
  const listed = valueAt(document, 'fields');
  const taken = new Set<number>();
  const entries = (noting(found, () => listed && pairsIn(listed)) ?? []).flatMap(({ key, value: node }) => {
    const name = String(key.value);
    const id = numberAt(valueAt(node, 'id'), found);
    if (id === undefined || !taken.has(id)) {
      if (id !== undefined) taken.add(id);
      return [{ id, name, node }];
    }
    found.push({ at: key.at, text: `The field ${quote(name)} has the id ${id}, which another field has.` });
    return [];
  });

  const known = new Map([...stockFields, ...(before?.fields ?? [])].map(({ name, id }) => [name, id]));
  let next = Math.max(
    firstOwnId,
    before?.definition.nextFieldId ?? 0,
    numberAt(valueAt(document, 'nextFieldId'), []) ?? 0,
  );
  const idFor = (name: string): number => {
    let id = known.get(name);
    if (id === undefined || taken.has(id)) {
      while (taken.has(next) || before?.find(next)) next++;
      id = next;
    }
    taken.add(id);
    return id;
  };
  return entries.map(({ id, name, node }) => ({ id: id ?? idFor(name), name, node }));
}
