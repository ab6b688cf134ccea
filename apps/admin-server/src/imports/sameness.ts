import { isDeepStrictEqual } from 'node:util';
import { fieldText, objectText } from '@redress/formats';
import type { Described, Field, Named, SchemaDefinition, SchemaShape } from '@redress/model';

/** Whether a definition in a file is the one that is here, whenever each was changed. */
export interface Sameness {
  field(here: Field, given: Field, shape: SchemaShape): boolean;
  schema(here: SchemaDefinition, given: SchemaDefinition): boolean;
  named(here: Named, given: Named): boolean;
}

const timeless = <Body extends Described>(body: Body): Body => ({ ...body, modifiedTime: 0, fileTime: undefined });

function sameContent(here: Described, given: Described): boolean {
  const plain = (body: Described): unknown => JSON.parse(JSON.stringify(timeless(body)));
  return isDeepStrictEqual(plain(here), plain(given));
}

export const sameAsStored: Sameness = {
  field: sameContent,
  schema: sameContent,
  named: (here, given) => sameContent(here.body, given.body),
};

const alike = <T>(here: T, given: T, textOf: (each: T) => string) => textOf(here) === textOf(given);

/** A `.def` file spells out what a definition that was made here leaves unsaid, so the two are compared as text. */
export const sameAsWritten: Sameness = {
  field: (here, given, shape) => alike(here, given, (field) => fieldText(timeless(field), shape)),
  schema: (here, given) =>
    alike(here, given, (it) => objectText({ kind: 'schema', schema: { ...timeless(it), nextFieldId: 0 }, fields: [] })),
  named: (here, given) => alike(here, given, ({ kind, body }) => objectText({ kind, body: timeless(body) } as Named)),
};
