import type { Scope } from '@redress/language';
import type { Catalog, Schema } from '@redress/model';
import { ownSchema } from '@redress/workflow';

/** What names mean in the parts of a filter that runs on one schema. */
export class FilterScopes {
  readonly assignment: Scope;
  readonly condition: Scope;

  constructor(
    private readonly catalog: Catalog,
    readonly schema: Schema,
  ) {
    const findSchema = (name: string) => (name === ownSchema ? schema : catalog.findSchema(name));
    this.assignment = { schema, current: schema, use: 'assignment', findSchema };
    this.condition = { schema, current: schema, use: 'condition' };
  }

  /** The scope of a push's qualification. */
  search(target: string): Scope {
    return {
      schema: target === ownSchema ? this.schema : this.catalog.schema(target),
      current: this.schema,
      use: 'search',
    };
  }
}
