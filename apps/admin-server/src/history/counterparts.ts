import { nouns, quote, refusal, type Catalog, type DefinitionRef, type ItemKind } from '@redress/model';
import { nounOf, shelfOf } from '../differences/objects.js';

/** One definition's ids now and in an earlier version. It can be absent from either. */
export interface Counterparts {
  readonly kind: ItemKind;
  readonly now: number | undefined;
  readonly then: number | undefined;
}

/** By id, which survives a rename. What was deleted and made again is matched by name. */
function counterpartsOf(kind: ItemKind, present: Catalog, past: Catalog): Counterparts[] {
  const [nowShelf, thenShelf] = [shelfOf(present, kind), shelfOf(past, kind)];
  const idsOn = (shelf: typeof nowShelf) => shelf.all().flatMap(({ name }) => shelf.idOf(name) ?? []);
  const added = new Set(idsOn(nowShelf).filter((id) => !thenShelf.get(id)));
  const earlier = idsOn(thenShelf).map((then) => {
    if (nowShelf.get(then)) return { kind, then, now: then };
    const namesake = nowShelf.idOf(thenShelf.get(then)?.name ?? '');
    return { kind, then, now: namesake !== undefined && added.delete(namesake) ? namesake : undefined };
  });
  return [...earlier, ...[...added].map((now) => ({ kind, now, then: undefined }))];
}

export function counterparts(present: Catalog, past: Catalog, only: DefinitionRef | undefined): Counterparts[] {
  if (!only)
    return ['schema', ...Object.keys(nouns)].flatMap((kind) => counterpartsOf(kind as ItemKind, present, past));

  const { kind, name } = only;
  const all = counterpartsOf(kind, present, past);
  const [now, then] = [present, past].map((catalog) => shelfOf(catalog, kind).idOf(name));
  const chosen = all.find((pair) => (now === undefined ? then !== undefined && pair.then === then : pair.now === now));
  if (chosen) return [chosen];
  throw refusal('noSuchItem', `There is no ${nounOf(kind)} ${quote(name)}, and was none in version ${past.version}.`);
}
