/** A statement takes 65,535 parameters. Past this many, further values share arrays. */
const mostAlone = 10_000;
/** Small, since PostgreSQL walks an array of text to find an element. */
const packSize = 100;

/** The values of one statement. */
export class Parameters {
  readonly values: unknown[] = [];
  readonly #packs = new Map<string, { readonly sql: string; readonly values: unknown[] }>();

  /** Returns the SQL that stands for the value, such as `$3::text`. It must be used in the statement. */
  add(value: unknown, pgType: string): string {
    const isSimple = typeof value === 'string' || typeof value === 'number';
    if (this.values.length < mostAlone || !isSimple || pgType.endsWith('[]')) return this.#alone(value, pgType);

    let pack = this.#packs.get(pgType);
    if (!pack || pack.values.length === packSize) {
      const values: unknown[] = [];
      this.#packs.set(pgType, (pack = { sql: this.#alone(values, `${pgType}[]`), values }));
    }
    return `(${pack.sql})[${pack.values.push(value)}]`;
  }

  #alone(value: unknown, pgType: string): string {
    return `$${this.values.push(value)}::${pgType}`;
  }
}
