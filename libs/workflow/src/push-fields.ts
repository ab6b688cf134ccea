import type { Scope } from '@redress/language';
import {
  quote,
  refusal,
  type Field,
  type Filter,
  type PushFieldsAction,
  type Schema,
  type Value,
} from '@redress/model';
import { compileAssignments } from './assignments.js';
import { targetSchema } from './lookups.js';
import type { Pushed } from './ports.js';
import type { Step, StepContext } from './step.js';

export function compilePushFields(action: PushFieldsAction, filter: Filter, scope: Scope): Step {
  let evaluate: ReturnType<typeof compileAssignments> | undefined;

  async function valuesFor(target: Schema, context: StepContext): Promise<Pushed> {
    const values = new Map<Field, Value>();
    evaluate ??= compileAssignments(action.assignments, target, scope);
    await evaluate(context, (assigned) => {
      for (const { field, value } of assigned) values.set(field, value);
    });
    return { values, filter: filter.name };
  }

  async function push(context: StepContext): Promise<void> {
    const { host, environment } = context;
    const { qualification, matches, noMatch } = action;
    const schema = targetSchema(host.catalog, action.schema, scope.schema);
    const limit = { all: undefined, error: 2, first: 1, nothing: 1 }[matches];
    const found = qualification
      ? await host.findForChange({ schema, qualification, current: scope.schema, environment, fields: [], limit })
      : [];

    const subject = { schema: schema.name };
    if (found.length === 0) {
      if (noMatch === 'create') await host.create(schema, await valuesFor(schema, context));
      if (noMatch === 'error')
        throw refusal('noMatch', `A push to schema ${quote(schema.name)} found no entry.`, subject);
    } else if (found.length > 1 && matches === 'error') {
      throw refusal('multipleMatches', `A push to schema ${quote(schema.name)} found more than one entry.`, subject);
    } else if (matches !== 'nothing') {
      const pushed = await valuesFor(schema, context);
      for (const { id } of found) await host.set(schema, id, pushed);
    }
  }

  return (context) => {
    context.afterWrite(filter.name, () => push(context));
    return undefined;
  };
}
