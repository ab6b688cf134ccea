import type { Action, Qualification, RetainedAttribute, Workflow } from '@redress/model';
import { readAction } from './actions.js';
import type { Attributes } from './attributes.js';
import { overlayOmissions, readDescribed } from './described.js';
import { bitsOf, flags, integerIn } from './numbers.js';
import type { Site } from './site.js';

export const defaultOrder = 500;

/** What filters, escalations and active links share. Call it last, since it retains all that has not been taken. */
export function readWorkflow(
  attributes: Attributes,
  own: Omit<Site, 'schemas' | 'servers'> & { readonly qualification: Qualification | undefined },
  omissions: string[],
): Workflow {
  const name = attributes.required('name').value;
  const schemas = new Set(attributes.takeAll('schema-name').map(({ value }) => value));
  if (schemas.size === 0 || schemas.has('')) throw attributes.lacks('schema-name');

  const { qualification, ...site } = { ...own, schemas, servers: attributes.dialect.servers };
  const whenTrue = readBranch(attributes, 'action', site, omissions);
  const whenFalse = readBranch(attributes, 'else', site, omissions);
  const enabled = attributes.integer('enable', flags) !== 0;
  omissions.push(...overlayOmissions(attributes));

  const described = readDescribed(attributes, name);
  return {
    ...described,
    schemas: [...schemas],
    enabled,
    ...(qualification && { qualification }),
    actions: whenTrue.actions,
    elseActions: whenFalse.actions,
    retained: described.retained.concat(whenTrue.retained, whenFalse.retained),
  };
}

/** Actions retain nothing themselves, so their workflow keeps their other attributes, as in `else 2/samp-schema`. */
function readBranch(
  attributes: Attributes,
  branch: 'action' | 'else',
  site: Site,
  omissions: string[],
): { actions: Action[]; retained: RetainedAttribute[] } {
  const retained: RetainedAttribute[] = [];
  const actions = attributes.takeParts(branch).map((part, at) => {
    const { action, omission } = readAction(part, site);
    if (omission) omissions.push(`${branch === 'else' ? 'Else action' : 'Action'} ${at + 1} ${omission}`);
    if (action.kind !== 'unsupported') for (const kept of part.retainedAs(`${branch} ${at + 1}`)) retained.push(kept);
    return action;
  });
  return { actions, retained };
}

/** What the bits of a mask stand for. `names` starts at the lowest bit. A mask with further bits is retained. */
export function readMask<Name extends string>(
  attributes: Attributes,
  label: string,
  names: readonly Name[],
  things: string,
  omissions: string[],
): Name[] {
  const attribute = attributes.peek(label);
  if (!attribute) throw attributes.lacks(label);
  const places = bitsOf(integerIn(attribute, { min: 0, max: 2 ** 32 - 1 }));
  const named = places.flatMap((place) => names[place] ?? []);
  if (named.length === places.length) attributes.markTaken(attribute);
  else omissions.push(`It also runs on ${things} that Redress does not have.`);
  return named;
}
