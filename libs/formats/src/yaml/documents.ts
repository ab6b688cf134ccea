import type { AdminExtension, KeptObject, NamedKind, NamedKinds } from '@redress/model';
import { calendar } from './calendars.js';
import { described, helpText } from './described.js';
import { distributedMapping, peer } from './distribution.js';
import type { Form } from './forms.js';
import { menu } from './menus.js';
import { groupIds, groupNames } from './names.js';
import { mapping, record, required, usually, type Part } from './records.js';
import { text } from './scalars.js';
import { translation } from './translations.js';
import { activeLink, escalation, filter, guide } from './workflow.js';

/** Every document can have `groupIds`, which is read before the rest and written after it. */
export const documentForm = <Body>(part: Part<Body>): Form<Body> =>
  mapping({ ...part, shapes: (name) => ({ ...part.shapes(name), groupIds: groupIds.shape.optional() }) });

const adminExtension = record<AdminExtension>({
  name: required(text, 'adminExtension'),
  helpText,
  groups: usually([], groupNames),
  command: required(text),
  ...described,
});

const kept = record<KeptObject>({
  name: required(text, 'kept'),
  helpText,
  objectKind: required(text),
  source: required(text),
  ...described,
});

/** Each has its name under the key of its kind. */
export const namedDocuments: { readonly [Kind in NamedKind]: Form<NamedKinds[Kind]> } = {
  filter: documentForm(filter),
  escalation: documentForm(escalation),
  activeLink: documentForm(activeLink),
  guide: documentForm(guide),
  menu: documentForm(menu),
  adminExtension: documentForm(adminExtension),
  calendar: documentForm(calendar),
  peer: documentForm(peer),
  mapping: documentForm(distributedMapping),
  translation: documentForm(translation),
  kept: documentForm(kept),
};
