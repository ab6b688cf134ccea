import type { AdminExtension } from '@redress/model';
import type { Attributes } from './attributes.js';
import { readDescribed } from './described.js';
import { readGroups } from './permissions.js';

export function readAdminExtension(attributes: Attributes): AdminExtension {
  return {
    groups: readGroups(attributes),
    command: attributes.required('command').value,
    ...readDescribed(attributes, attributes.required('name').value),
  };
}
