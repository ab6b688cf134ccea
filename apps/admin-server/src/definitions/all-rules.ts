import type { NamedKind } from '@redress/model';
import { calendarRules } from '../calendars/calendars.js';
import { mappingRules } from '../distribution/mappings.js';
import { peerRules } from '../distribution/peers.js';
import { adminExtensionRules } from '../extensions/admin-extensions.js';
import { keptRules } from '../imports/kept-objects.js';
import { menuRules } from '../menus/menus.js';
import { translationRules } from '../translations/translations.js';
import { activeLinkRules } from '../workflow/active-links.js';
import { escalationRules } from '../workflow/escalations.js';
import { filterRules } from '../workflow/filters.js';
import { guideRules } from '../workflow/guides.js';
import type { Rules } from './rules.js';

export const rulesByKind: { readonly [Kind in NamedKind]: Rules<Kind, never> } = {
  filter: filterRules,
  escalation: escalationRules,
  activeLink: activeLinkRules,
  guide: guideRules,
  menu: menuRules,
  adminExtension: adminExtensionRules,
  calendar: calendarRules,
  peer: peerRules,
  mapping: mappingRules,
  translation: translationRules,
  kept: keptRules,
};
