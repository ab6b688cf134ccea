import { objectKinds } from '@redress/formats';
import { error, nouns, quote, titleOf, type Bundled, type Item, type Message, type Unresolved } from '@redress/model';

type Choosable = Bundled | Unresolved;

const nounOf = (kind: Item['kind']) => (kind && kind !== 'schema' ? nouns[kind] : (kind ?? 'definition'));

export function isOfKind(object: Choosable, kind: Item['kind']): boolean {
  if (!kind || object.kind === kind) return true;
  if (object.kind === 'unresolved') return object.objectKind === nounOf(kind);
  return object.kind === 'kept' && kind !== 'kept' && object.body.objectKind === objectKinds[kind];
}

/** Finds the objects that an item means. A kept object answers to its name with and without its kind. */
export function itemFinder<Each extends Choosable>(objects: readonly Each[]): (item: Item) => Each[] {
  const byName = new Map<string, Each[]>();
  for (const object of objects) {
    for (const name of new Set([titleOf(object).name, ...(object.kind === 'kept' ? [object.body.name] : [])])) {
      const others = byName.get(name);
      if (others) others.push(object);
      else byName.set(name, [object]);
    }
  }
  return ({ kind, name }) => byName.get(name)?.filter((object) => isOfKind(object, kind)) ?? [];
}

/** `where` ends the sentence. */
export const noSuchItem = ({ kind, name }: Item, where: string): Message =>
  error('noSuchItem', `There is no ${nounOf(kind)} ${quote(name)} ${where}.`);
