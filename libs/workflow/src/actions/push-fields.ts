import type { PushFieldsAction, Schema } from '@redress/model';
import type { Pushed } from '../ports.js';
import { targetSchema } from '../scopes.js';
import type { Site, Step, StepContext } from '../step.js';
import { compileAssignments, valuesOf, type Assignments } from './assignments.js';
import { pushOutcome } from './matches.js';

export function compilePushFields(action: PushFieldsAction, { origin, scope }: Site): Step {
  let evaluate: Assignments | undefined;

  async function valuesFor(target: Schema, context: StepContext): Promise<Pushed> {
    evaluate ??= compileAssignments(action.assignments, target, scope);
    return { values: valuesOf(await evaluate(context)), origin };
  }

  async function push(context: StepContext): Promise<void> {
    const { host, environment } = context;
    const { qualification, matches } = action;
    const schema = targetSchema(host.catalog, action.schema, scope.schema);
    const limit = { all: undefined, error: 2, first: 1, pick: 1, nothing: 1 }[matches];
    const found = qualification
      ? await host.findForChange({ schema, qualification, current: scope.schema, environment, fields: [], limit })
      : [];

    const outcome = pushOutcome(action, schema, found.length);
    if (outcome === 'create') await host.create(schema, await valuesFor(schema, context));
    if (outcome === 'set') {
      const pushed = await valuesFor(schema, context);
      for (const { id } of found) await host.set(schema, id, pushed);
    }
  }

  return (context) => context.afterWrite(() => push(context));
}
