import { operations, quote, type Action, type Filter, type Operation, type RetainedAttribute } from '@redress/model';
import { readAction } from './actions.js';
import type { Attributes } from './attributes.js';
import { operationBits } from './codes.js';
import { overlayOmissions, readDescribed } from './described.js';
import { counts, flags, integerIn } from './numbers.js';
import { conditionIn } from './qualifications.js';

const defaultOrder = 500;

/** Throws `Unrepresentable` only for the filter's condition. */
export function readFilter(attributes: Attributes, omissions: string[]): Filter {
  const name = attributes.required('name').value;
  const schemas = new Set(attributes.takeAll('schema-name').map(({ value }) => value));
  if (schemas.size === 0 || schemas.has('')) throw attributes.lacks('schema-name');

  const query = attributes.take('filter-query');
  const qualification = query && conditionIn(query);
  const whenTrue = readBranch(attributes, 'action', schemas, omissions);
  const whenFalse = readBranch(attributes, 'else', schemas, omissions);
  const behaviour = {
    schemas: [...schemas],
    operations: readOperations(attributes, omissions),
    order: attributes.integer('filter-order') ?? defaultOrder,
    enabled: attributes.integer('enable', flags) !== 0,
    ...(qualification && { qualification }),
    actions: whenTrue.actions,
    elseActions: whenFalse.actions,
  };
  omissions.push(...errorHandlerOmissions(attributes), ...overlayOmissions(attributes));

  const described = readDescribed(attributes, name);
  return { ...described, ...behaviour, retained: described.retained.concat(whenTrue.retained, whenFalse.retained) };
}

function readOperations(attributes: Attributes, omissions: string[]): Operation[] {
  const attribute = attributes.peek('filter-op');
  if (!attribute) throw attributes.lacks('filter-op');
  const mask = integerIn(attribute, counts);
  const chosen = operations.filter((operation) => mask & operationBits.of[operation]);

  if (mask === chosen.reduce((bits, operation) => bits | operationBits.of[operation], 0)) {
    attributes.markTaken(attribute);
  } else {
    omissions.push('It also runs on service calls or in guides, which are not supported yet.');
  }
  return chosen;
}

/** Actions retain nothing themselves, so the filter keeps their other attributes, as in `else 2/samp-schema`. */
function readBranch(
  attributes: Attributes,
  branch: 'action' | 'else',
  schemas: ReadonlySet<string>,
  omissions: string[],
): { actions: Action[]; retained: RetainedAttribute[] } {
  const retained: RetainedAttribute[] = [];
  const actions = attributes.takeParts(branch).map((part, at) => {
    const action = readAction(part, schemas);
    if (action.kind === 'unsupported') {
      omissions.push(
        `${branch === 'else' ? 'Else action' : 'Action'} ${at + 1} (${action.description}) cannot run here: ` +
          `reaching it is ${action.afterCommit ? 'a warning' : 'an error'}.`,
      );
    } else {
      for (const { label, value } of part.retained()) retained.push({ label: `${branch} ${at + 1}/${label}`, value });
    }
    return action;
  });
  return { actions, retained };
}

function errorHandlerOmissions(attributes: Attributes): string[] {
  const handler = attributes.peek('errhandler-name')?.value;
  const enabled = attributes.peek('errhandler-opt')?.value.trim() !== '0';
  return handler && enabled ? [`Its error handler ${quote(handler)} is not called: an error stops the operation.`] : [];
}
