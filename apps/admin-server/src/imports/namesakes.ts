import { titleOf, type Bundled, type Catalog, type ItemKind, type Unresolved } from '@redress/model';
import { rulesByKind } from '../definitions/all-rules.js';
import { shelfOf } from '../differences/objects.js';
import { isOfKind } from './items.js';

const workingKinds: readonly ItemKind[] = [
  'schema',
  ...Object.values(rulesByKind).flatMap(({ kind }) => (kind === 'kept' ? [] : kind)),
];

/** The kind of the working definition that has an object's kind and name, if the catalog holds one. */
export const namesakeIn = (catalog: Catalog, object: Bundled | Unresolved): ItemKind | undefined =>
  workingKinds.find(
    (kind) => isOfKind(object, kind) && shelfOf(catalog, kind).idOf(titleOf(object).name) !== undefined,
  );
