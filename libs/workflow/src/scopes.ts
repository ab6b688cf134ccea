import type { Scope } from '@redress/language';
import type { Catalog, Schema } from '@redress/model';

/** In a look-up, a push or a service call, this name means the schema that the workflow is running on. */
export const ownSchema = '@';

export const targetSchema = (catalog: Catalog, name: string, own: Schema): Schema =>
  name === ownSchema ? own : catalog.schema(name);

/** What names mean in the parts of workflow that runs on one schema. */
export class Scopes {
  readonly assignment: Scope;
  readonly condition: Scope;

  constructor(
    readonly catalog: Catalog,
    readonly schema: Schema,
  ) {
    const findSchema = (name: string) => (name === ownSchema ? schema : catalog.findSchema(name));
    const locale = { zone: catalog.settings.timeZone };
    this.assignment = { schema, current: schema, use: 'assignment', findSchema, locale };
    this.condition = { schema, current: schema, use: 'condition', locale };
  }

  /** The scope of a qualification that searches a schema. */
  search(name: string): Scope {
    return { ...this.condition, schema: targetSchema(this.catalog, name, this.schema), use: 'search' };
  }

  /** The scopes within a schema that an action calls on. */
  within(name: string): Scopes {
    return new Scopes(this.catalog, targetSchema(this.catalog, name, this.schema));
  }
}
