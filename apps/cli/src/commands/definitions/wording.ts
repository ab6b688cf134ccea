import type { Client } from '@redress/client';
import { printExpression, printQualification, printText, type Scope } from '@redress/language';
import { noSchema, Refusal, Schema, type Expression, type Named, type Qualification } from '@redress/model';
import { namesIn, ownSchema } from '@redress/workflow';

/** Puts stored workflow back into words, as seen from one schema. A field that the caller cannot see keeps its id. */
export class Wording {
  readonly #scope: Scope;

  constructor(
    private readonly schemas: ReadonlyMap<string, Schema>,
    private readonly schema: Schema = noSchema,
  ) {
    this.#scope = { schema, current: schema, use: 'assignment', findSchema: this.#find };
  }

  readonly #find = (name: string) => (name === ownSchema ? this.schema : this.schemas.get(name));

  within(name: string | undefined): Wording {
    return new Wording(this.schemas, this.#find(name ?? ''));
  }

  field(id: number): string {
    return this.schema.find(id)?.name ?? String(id);
  }

  text(text: string): string {
    return printText(text, this.schema);
  }

  expression(expression: Expression): string {
    return printExpression(expression, this.#scope);
  }

  condition(qualification: Qualification | undefined): string {
    return printQualification(qualification, { ...this.#scope, use: 'condition' });
  }

  search(name: string, qualification: Qualification | undefined): string {
    return printQualification(qualification, { ...this.#scope, schema: this.within(name).schema, use: 'search' });
  }
}

/** Fetches the schemas that a definition names. */
export async function wordingFor(client: Client, named: Named): Promise<Wording> {
  const schemas = new Map<string, Schema>();
  for (const name of namesIn(named, 'schema')) {
    try {
      schemas.set(name, new Schema(0, await client.schemas.get(name), await client.fields.list(name)));
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
    }
  }
  const { body } = named;
  return new Wording(schemas).within('schemas' in body ? body.schemas[0] : undefined);
}
