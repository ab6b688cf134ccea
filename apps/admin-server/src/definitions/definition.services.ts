import type { Provider } from '@nestjs/common';
import { services } from '@redress/api';
import { serving } from '@redress/service-kit';
import { calendarRules } from '../calendars/calendars.js';
import { mappingRules } from '../distribution/mappings.js';
import { menuRules } from '../menus/menus.js';
import { activeLinkRules } from '../workflow/active-links.js';
import { escalationRules } from '../workflow/escalations.js';
import { filterRules } from '../workflow/filters.js';
import { guideRules } from '../workflow/guides.js';
import { definitionCalls } from './definition-calls.js';
import { NamedDefinitions } from './named-definitions.js';

/** The services that have a kind's five calls and no other. */
export const definitionServices: Provider[] = [
  serving(services.FilterService, NamedDefinitions, (it) => definitionCalls(it, filterRules)),
  serving(services.EscalationService, NamedDefinitions, (it) => definitionCalls(it, escalationRules)),
  serving(services.ActiveLinkService, NamedDefinitions, (it) => definitionCalls(it, activeLinkRules)),
  serving(services.GuideService, NamedDefinitions, (it) => definitionCalls(it, guideRules)),
  serving(services.MenuService, NamedDefinitions, (it) => definitionCalls(it, menuRules)),
  serving(services.CalendarService, NamedDefinitions, (it) => definitionCalls(it, calendarRules)),
  serving(services.MappingService, NamedDefinitions, (it) => definitionCalls(it, mappingRules)),
];
