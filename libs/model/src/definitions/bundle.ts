import { nouns, type Named } from '../catalog.js';
import type { KeptObject } from './described.js';
import type { Field } from './field.js';
import type { SchemaDefinition } from './schema.js';
import { newDescribed } from './stock.js';

export interface Location {
  readonly file: string;
  readonly line: number;
}

export interface BundledSchema {
  readonly kind: 'schema';
  readonly schema: SchemaDefinition;
  readonly fields: readonly Field[];
  /** Whether the file can say that history is on. If not, a schema that has it off keeps it off. */
  readonly saysHistory?: true;
  /** Set if an export holds only that much of the schema. */
  readonly part?: 'definition' | 'view';
}

/** One object of a definition file. */
export type Bundled = BundledSchema | Named;

/** An object that cannot even be read without schemas that are missing. `objectKind` is what people call its kind. */
export interface Unresolved {
  readonly kind: 'unresolved';
  readonly objectKind: string;
  readonly name: string;
  readonly reason: string;
}

/** An object as it was read. `omissions` says which parts of it will not work here, or why it is only kept. */
export type BundledObject<Content = Bundled | Unresolved> = Content & {
  readonly location: Location;
  readonly omissions: readonly string[];
};

export const nameOf = (object: Bundled): string => (object.kind === 'schema' ? object.schema : object.body).name;

export const keptName = (objectKind: string, name: string): string => `${objectKind}: ${name}`;

export const newKeptObject = (objectKind: string, name: string, source: string): KeptObject => ({
  ...newDescribed(keptName(objectKind, name), { user: '', time: 0 }),
  objectKind,
  source,
});

/** What a report calls an object. */
export function titleOf(object: Bundled | Unresolved): { kind: string; name: string } {
  if (object.kind === 'unresolved') return { kind: object.objectKind, name: object.name };
  if (object.kind !== 'kept')
    return { kind: object.kind === 'schema' ? 'schema' : nouns[object.kind], name: nameOf(object) };
  const { objectKind, name } = object.body;
  const prefix = keptName(objectKind, '');
  return { kind: objectKind, name: name.startsWith(prefix) ? name.slice(prefix.length) : name };
}

export const membersOf = ({ shape }: SchemaDefinition): string[] =>
  shape.kind === 'join' ? [...new Set([shape.primary, shape.secondary])] : [];

/** In the same order, but for the members of a join, which move before it. */
export function membersFirst<Each extends Bundled | Unresolved>(objects: readonly Each[]): Each[] {
  const schemas = new Map(
    objects.toReversed().flatMap((it) => (it.kind === 'schema' ? [[it.schema.name, it] as const] : [])),
  );
  const seen = new Set<Each>();
  const ordered: Each[] = [];
  const pending = objects.toReversed().map((object) => ({ object, isReady: false }));
  for (let next = pending.pop(); next; next = pending.pop()) {
    const { object, isReady } = next;
    if (isReady) ordered.push(object);
    if (seen.has(object)) continue;
    seen.add(object);
    const members = object.kind === 'schema' ? membersOf(object.schema).flatMap((name) => schemas.get(name) ?? []) : [];
    pending.push({ object, isReady: true }, ...members.reverse().map((member) => ({ object: member, isReady: false })));
  }
  return ordered;
}
