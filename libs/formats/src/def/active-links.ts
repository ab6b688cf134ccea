import { linkEvents, type ActiveLink } from '@redress/model';
import type { Attributes } from './attributes.js';
import { readDisplays } from './displays.js';
import { counts } from './numbers.js';
import { readGroups } from './permissions.js';
import { qualificationIn } from './qualifications.js';
import { isSet } from './site.js';
import { defaultOrder, readMask, readWorkflow } from './workflow.js';

/** Throws `Unrepresentable` only for the link's condition. */
export function readActiveLink(attributes: Attributes, omissions: string[]): ActiveLink {
  const qualification = qualificationIn(attributes.take('actlink-query'), 'condition');
  // Zero is no field. Before links could have a button field, the other had another label.
  const focusField = attributes.integer('actlink-focus', counts) || attributes.integer('actlink-field', counts);
  const buttonField = attributes.integer('actlink-control', counts);
  const own = {
    order: attributes.integer('actlink-order') ?? defaultOrder,
    groups: readGroups(attributes),
    executeOn: readMask(attributes, 'actlink-mask', linkEvents, 'events', omissions),
    ...(focusField ? { focusField } : {}),
    ...(buttonField ? { buttonField } : {}),
    displays: readDisplays(attributes, 'its button', omissions),
  };
  if (isSet(attributes, 'display'))
    omissions.push('Its button is not shown, because it is in the format of release 2.');
  return { ...readWorkflow(attributes, { qualification, order: own.order, picks: true }, omissions), ...own };
}
