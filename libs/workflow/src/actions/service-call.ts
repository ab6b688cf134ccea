import { textIn, type ServiceAction } from '@redress/model';
import type { Scopes } from '../scopes.js';
import type { Site, Step } from '../step.js';
import { compileAssignments, valuesOf } from './assignments.js';
import { applicable, assign } from './set-fields.js';

export function compileServiceCall(action: ServiceAction, site: Site, scopes: Scopes): Step {
  const { origin, scope } = site;
  const service = scopes.within(action.schema);
  const inputs = compileAssignments(action.inputs, service.schema, scope);
  const outputs = compileAssignments(applicable(action.outputs, site), scope.schema, service.assignment);

  return async (context) => {
    const entryId =
      action.entryIdField === undefined ? undefined : textIn(context.environment.change.value(action.entryIdField));
    const pushed = { values: valuesOf(await inputs(context)), origin };
    const environment = await context.nested(() => context.host.service(service.schema, entryId || undefined, pushed));
    const results = await outputs(context.on(environment));
    assign(
      context,
      results.map((result) => ({ ...result, readsTarget: false })),
      origin,
    );
    return undefined;
  };
}
