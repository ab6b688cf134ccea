import { writeYaml } from '@redress/formats';
import {
  warning,
  type Catalog,
  type CatalogDraft,
  type ChangedDefinition,
  type Group,
  type Message,
} from '@redress/model';
import { structuredPatch } from 'diff';
import { nounOf, objectIn, shelfOf, type ObjectId } from './objects.js';

const mostCharacters = 2_000_000;
/** Finding the shortest diff takes time that grows with the square of its length. */
const mostEdits = 2000;

const linesOf = (text: string) => text.split('\n').slice(0, -1);

/** A unified diff, without the names of files. */
export function diffOf(before: string, after: string): string {
  const options = { context: 3, maxEditLength: mostEdits };
  const patch = before && after ? structuredPatch('', '', before, after, undefined, undefined, options) : undefined;
  const [removed, added] = [linesOf(before), linesOf(after)];
  const hunks = patch?.hunks ?? [
    {
      oldStart: Math.min(1, removed.length),
      oldLines: removed.length,
      newStart: Math.min(1, added.length),
      newLines: added.length,
      lines: [...removed.map((line) => `-${line}`), ...added.map((line) => `+${line}`)],
    },
  ];
  return hunks
    .map((it) => `@@ -${it.oldStart},${it.oldLines} +${it.newStart},${it.newLines} @@\n${it.lines.join('\n')}\n`)
    .join('');
}

/** The differences between two versions of the definitions, up to the size that one answer can hold. */
export class Differences {
  #room = mostCharacters;
  #leftOut = 0;

  constructor(
    private readonly before: Catalog,
    private readonly after: Catalog,
    private readonly groups: ReadonlyMap<number, Group>,
  ) {}

  of(object: ObjectId): ChangedDefinition {
    const [before, after] = [this.before, this.after].map((catalog) => shelfOf(catalog, object.kind).get(object.id));
    const change = before ? (after ? 'changed' : 'deleted') : 'created';
    const title = { kind: nounOf(object.kind), name: (after ?? before)?.name ?? '', change } as const;

    const difference = this.#room > 0 ? diffOf(this.#text(this.before, object), this.#text(this.after, object)) : '';
    if ((this.#room -= difference.length) > 0) return { ...title, difference };
    this.#leftOut++;
    return title;
  }

  get warnings(): Message[] {
    const text = `The differences are too long to show, and those of ${this.#leftOut} objects are left out.`;
    return this.#leftOut > 0 ? [warning('messagesLeftOut', text)] : [];
  }

  #text(catalog: Catalog, id: ObjectId): string {
    const object = objectIn(catalog, id);
    const [file] = writeYaml(object ? [object] : [], { catalog, groups: this.groups, withoutChanges: true });
    return file?.text.replace(/^---\n/, '') ?? '';
  }
}

/** The objects that a draft changes, schemas first. */
export function objectsChanged(draft: CatalogDraft): ObjectId[] {
  const objects = new Map<number, ObjectId>();
  for (const { kind, id } of draft.changes()) {
    if (kind !== 'settings') objects.set(id, { kind: kind === 'field' ? 'schema' : kind, id });
  }
  return [...objects.values()];
}
