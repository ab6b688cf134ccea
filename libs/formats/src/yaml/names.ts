import { fieldRefIn, quote, ranges, refusal, specialGroupNames, type FieldRef, type Group } from '@redress/model';
import { z } from 'zod';
import { converted, inline, leaf, pairs, some, type Form } from './forms.js';
import type { Place } from './place.js';
import { integer, text } from './scalars.js';

const nameOrId = (min: number) => z.union([z.string(), z.int().min(min).max(ranges.integer.max), z.boolean()]);

/** A field of the target. A number is an id, which need not exist, so that flawed workflow can be written. */
export const fieldName: Form<number> = leaf(
  "a field's name or id",
  nameOrId(0).meta({ id: 'fieldName', description: "A field's name, or its id." }),
  (given, { target }) => (typeof given === 'number' ? given : target.field(String(given)).id),
  (id, { target }) => {
    const name = target.find(id)?.name;
    return name !== undefined && target.find(name)?.id === id ? name : id;
  },
);

/** A field of a peer's schema, which only the peer can find. */
export const peerFieldName: Form<FieldRef> = leaf(
  "a field's name or id",
  nameOrId(0),
  (given) => fieldRefIn(String(given)),
  (ref) => ref,
);

const idsByName = new WeakMap<ReadonlyMap<number, Group>, ReadonlyMap<string, number>>();

function groupNamed(name: string, { context: { groups } }: Place): number | undefined {
  const ids =
    idsByName.get(groups) ??
    new Map([
      ...[...specialGroupNames].map(([id, each]) => [each, id] as const),
      ...[...groups.values()].flatMap(({ id, names }) => names.map((each) => [each, id] as const)),
    ]);
  idsByName.set(groups, ids);
  return ids.get(name);
}

function groupIdOf(name: string, place: Place): number {
  const known = groupNamed(name, place);
  if (known !== undefined) return known;
  const id = place.groupIds.get(name) ?? (/^-?\d{1,9}$/.test(name) ? Number(name) : undefined);
  if (id === undefined) {
    throw refusal('noSuchGroup', `There is no group ${quote(name)}. Create it, or give its id under "groupIds".`);
  }
  const other = place.groupIds.has(name) ? place.context.groups.get(id) : undefined;
  if (!other) return id;
  const taken = `its id ${id} is that of ${quote(other.names.join())}`;
  throw refusal('noSuchGroup', `There is no group ${quote(name)}, and ${taken}. Create the one, or name the other.`);
}

export const groupName: Form<number> = leaf(
  "a group's name or id",
  nameOrId(ranges.integer.min).meta({ id: 'groupName', description: "A group's name, or its id." }),
  (given, place) => (typeof given === 'number' ? given : groupIdOf(String(given), place)),
  (id, place) => {
    const name = place.context.groups.get(id)?.names[0] ?? specialGroupNames.get(id);
    if (name === undefined || groupNamed(name, place) !== id) return id;
    if (name !== specialGroupNames.get(id)) place.groupIds.set(name, id);
    return name;
  },
);

export const groupNames = some(groupName);

/** Lets a file be imported where its groups do not exist yet. */
export const groupIds = inline(pairs(text, integer));

export const namedValues = (form: Form<string>) =>
  converted(
    pairs(text, form),
    (entries): readonly { name: string; value: string }[] => entries.map(([name, value]) => ({ name, value })),
    (items) => items.map(({ name, value }) => [name, value] as const),
  );
