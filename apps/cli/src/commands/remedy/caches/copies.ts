import { hostname } from 'node:os';
import type { Client, PlainEntry, PlainValue } from '@redress/client';
import { coreFields, reservedFields } from '@redress/model';

// Remedy keeps other servers' users and groups in a cache, under their entry ids. Here they are entries like any other,
// and the same id can be someone else's, so each copy says in its Submitter field what it is a copy of.

export interface Kind {
  readonly noun: 'user' | 'group';
  readonly schema: string;
  readonly nameField: number;
  /** What a reload copies, besides the name. */
  readonly fields: readonly number[];
}

const { submitter, entryId, status, shortDescription } = coreFields;
const { emailAddress, groupList, notifyMechanism, licence, fullTextLicence, groupId, groupType } = reservedFields;

export const users: Kind = {
  noun: 'user',
  schema: 'User',
  nameField: reservedFields.loginName,
  fields: [shortDescription, status, emailAddress, groupList, notifyMechanism, licence, fullTextLicence],
};

export const groups: Kind = {
  noun: 'group',
  schema: 'Group',
  nameField: reservedFields.groupName,
  fields: [shortDescription, groupId, groupType],
};

export interface Original {
  readonly id: string;
  readonly name: string;
  /** By field id. */
  readonly values: Readonly<Record<string, PlainValue>>;
}

/** Where originals are. A loopback address would not tell one machine from another. */
export const sourceOf = (schema: string, server: string): string =>
  `${schema} at ${server.replace(/^(localhost|127\.0\.0\.1|\[::1\])(?=:)/i, hostname())}`;

const markFor = (id: string, source: string) => `Copy of entry ${id} of ${source}`;

export function textOf({ values }: PlainEntry, field: number): string {
  const value = values[field];
  return typeof value === 'string' ? value : '';
}

/** Undefined unless the entry is a copy. */
export const sourceOfCopy = (entry: PlainEntry): string | undefined =>
  /^Copy of entry .+? of (.+)$/s.exec(textOf(entry, submitter))?.[1];

export async function readEntries(client: Client, schema: string, kind: Kind, where = '1 = 1'): Promise<PlainEntry[]> {
  const entries: PlainEntry[] = [];
  const fields = [submitter, kind.nameField, ...kind.fields];
  // Page by page, since the setting maxEntriesPerList would cut a stream short.
  for (let after = ''; ;) {
    const rest = `(${where}) AND '${entryId}' > ${literal(after)}`;
    const page = await client.entries.list(schema, {
      where: rest,
      fields,
      keyById: true,
      sort: [entryId],
      pageSize: 5000,
    });
    const last = page.entries.at(-1);
    if (!last) return entries;
    entries.push(...page.entries);
    after = last.id;
  }
}

export const literal = (text: string) => `"${text.replaceAll('"', '""')}"`;

export type Effect = 'added' | 'updated' | 'unchanged' | 'deleted';

/** The users or the groups of one server, as the place for copies from one source. */
export class Copies {
  readonly #byMark: Map<string, PlainEntry>;
  readonly #byName: Map<string, PlainEntry>;

  private constructor(
    private readonly client: Client,
    private readonly kind: Kind,
    private readonly source: string,
    readonly entries: readonly PlainEntry[],
  ) {
    this.#byMark = new Map(entries.map((entry) => [textOf(entry, submitter), entry]));
    this.#byName = new Map(entries.map((entry) => [textOf(entry, kind.nameField), entry]));
  }

  /** With `only`, it reads no more than can stand for that one. */
  static async on(client: Client, kind: Kind, source: string, only?: Omit<Original, 'values'>): Promise<Copies> {
    const where =
      only && `'${submitter}' = ${literal(markFor(only.id, source))} OR '${kind.nameField}' = ${literal(only.name)}`;
    return new Copies(client, kind, source, await readEntries(client, kind.schema, kind, where));
  }

  /** The entry of that name, or else the copy that was made before the original was renamed. */
  find({ id, name }: Omit<Original, 'values'>): PlainEntry | undefined {
    return this.#byName.get(name) ?? this.#byMark.get(markFor(id, this.source));
  }

  /** It keeps the original's id if that is free. */
  async add({ id, name, values }: Original): Promise<Effect> {
    const { schema, nameField } = this.kind;
    const own = { [entryId]: id, [nameField]: name, [submitter]: markFor(id, this.source) };
    await this.client.entries.merge(schema, { ...values, ...own }, { mode: 'newId' });
    return 'added';
  }

  async update(standing: PlainEntry, { id, name, values }: Original): Promise<Effect> {
    const { schema, nameField } = this.kind;
    // A server's own entry never becomes a copy, so that no reload deletes it.
    const mark = sourceOfCopy(standing) === undefined ? {} : { [submitter]: markFor(id, this.source) };
    const wanted = Object.entries({ ...values, [nameField]: name, ...mark });
    const changes = wanted.filter(([field, value]) => standing.values[field] !== value);
    if (changes.length === 0) return 'unchanged';
    await this.client.entries.set(schema, standing.id, new Map(changes), { version: standing.version });
    return 'updated';
  }

  async delete({ id, version }: PlainEntry): Promise<Effect> {
    await this.client.entries.delete(this.kind.schema, id, { version });
    return 'deleted';
  }
}
