import type { ItemKind, EditableKind } from '@redress/model';
import {
  IconAlarm,
  IconArrowsExchange,
  IconCalendarTime,
  IconClick,
  IconFilter,
  IconForms,
  IconListDetails,
  IconListNumbers,
  IconRadar2,
  IconServer2,
  IconTerminal2,
  type Icon,
} from '@tabler/icons-react';
import { paths, type AdminArea } from '../paths.js';

export type ShownKind = Exclude<ItemKind, 'kept'>;

interface KindFace {
  readonly area: AdminArea;
  readonly noun: string;
  readonly icon: Icon;
}

/** Where each kind of definition lives in the app, and how it is named and pictured. */
export const kinds: Record<EditableKind | 'schema', KindFace> = {
  schema: { area: 'schemas', noun: 'schema', icon: IconForms },
  filter: { area: 'filters', noun: 'filter', icon: IconFilter },
  activeLink: { area: 'active-links', noun: 'active link', icon: IconClick },
  escalation: { area: 'escalations', noun: 'escalation', icon: IconAlarm },
  guide: { area: 'guides', noun: 'guide', icon: IconListNumbers },
  menu: { area: 'menus', noun: 'menu', icon: IconListDetails },
  calendar: { area: 'calendars', noun: 'calendar', icon: IconCalendarTime },
  adminExtension: { area: 'extensions', noun: 'extension', icon: IconTerminal2 },
  peer: { area: 'peers', noun: 'peer', icon: IconServer2 },
  mapping: { area: 'mappings', noun: 'mapping', icon: IconArrowsExchange },
  translation: { area: 'translations', noun: 'translation', icon: IconRadar2 },
};

export const editorPath = (kind: ShownKind, name: string): string => paths.definition(kinds[kind].area, name);
