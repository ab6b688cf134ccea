import { coreFields, type Field, type Schema } from '@redress/model';

/** A name without what people type differently: letter case, blanks, punctuation, and the width and form of letters. */
export const looseName = (name: string): string =>
  name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[\s\p{P}\p{Cf}]/gu, '');

/** What the versions of Remedy have called the core fields whose names changed. */
const otherNames = new Map<string, number>([
  ['entryid', coreFields.entryId],
  ['requestid', coreFields.entryId],
  ['lastmodifieddate', coreFields.modifiedDate],
]);

export interface Match {
  readonly fields: readonly Field[];
  /** Lower is surer. */
  readonly rank: number;
}

/** Finds the fields that a column's name can mean. */
export class FieldNames {
  readonly #ways: ((name: string) => readonly Field[] | undefined)[];

  constructor(schema: Schema) {
    const fields = schema.fields.filter(({ type }) => type.kind !== 'layout');
    const by = (namesOf: (field: Field) => readonly string[], key: (name: string) => string) => {
      const index = new Map<string, Field[]>();
      for (const field of fields) {
        for (const name of new Set(namesOf(field).map(key))) {
          if (name !== '') index.set(name, [...(index.get(name) ?? []), field]);
        }
      }
      return (name: string) => index.get(key(name));
    };
    const trimmed = (name: string) => name.trim();
    const labels = ({ displays }: Field) => displays.flatMap(({ label }) => label ?? []);

    this.#ways = [
      by(({ name }) => [name], String),
      by(({ name }) => [name], trimmed),
      by(({ id }) => [String(id)], trimmed),
      by(labels, trimmed),
      by(({ name }) => [name], looseName),
      by(labels, looseName),
      by(({ id }) => [...otherNames].flatMap(([name, other]) => (other === id ? name : [])), looseName),
    ];
  }

  find(name: string): Match | undefined {
    for (const [rank, way] of this.#ways.entries()) {
      const fields = way(name);
      if (fields) return { fields, rank };
    }
    return undefined;
  }
}
