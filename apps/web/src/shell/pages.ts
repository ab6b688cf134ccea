import type { Identity } from '@redress/model';
import {
  IconActivity,
  IconAdjustments,
  IconAlarm,
  IconArrowsExchange,
  IconArrowsTransferUpDown,
  IconBell,
  IconCalendarTime,
  IconChartLine,
  IconClick,
  IconFileSearch,
  IconFileSpreadsheet,
  IconFilter,
  IconFlask,
  IconForms,
  IconHistory,
  IconHome,
  IconHourglass,
  IconLicense,
  IconListDetails,
  IconListNumbers,
  IconMail,
  IconPlayerPlay,
  IconRadar2,
  IconSearch,
  IconServer2,
  IconSettings,
  IconStack2,
  IconStethoscope,
  IconTerminal2,
  IconUser,
  IconUsersGroup,
  type Icon,
} from '@tabler/icons-react';
import { lazy, type ComponentType } from 'react';
import type { AdminArea } from '../paths.js';

export const sections = ['Work', 'Design', 'Change', 'People', 'Server', 'Mail and events', 'Distribution'] as const;

export interface PageRoute {
  readonly path: string;
  readonly component: ComponentType;
  /** Who is offered the page. The server decides what they can do there. Unset means everyone. */
  readonly for?: 'administrators' | 'designers';
  /** Puts it in the side bar and the palette; without a section, in the palette only. */
  readonly link?: { readonly label: string; readonly icon: Icon; readonly section?: (typeof sections)[number] };
}

export const isOffered = (page: Pick<PageRoute, 'for'>, { administrator, subadministrator }: Identity): boolean =>
  !page.for || administrator || (page.for === 'designers' && subadministrator);

type Load = () => Promise<{ default: ComponentType }>;

const page = (path: string, load: Load, label?: string, icon?: Icon): PageRoute => ({
  path,
  component: lazy(load),
  ...(label && icon && { link: { label, icon } }),
});

/** A kind's list, its editor and that of a new definition, which are one module. */
const definitionPages = (area: AdminArea, load: Load, label: string, icon: Icon): PageRoute[] => [
  page(`/admin/${area}`, load, label, icon),
  page(`/admin/${area}/:name`, load),
  page(`/admin/new/${area}`, load),
];

const within = (section: (typeof sections)[number], audience: PageRoute['for'], pages: PageRoute[]): PageRoute[] =>
  pages.map(({ link, ...rest }) => ({ ...rest, for: audience, ...(link && { link: { ...link, section } }) }));

/** Every page, each loaded when it is first opened. The first that matches is shown. */
export const pages: readonly PageRoute[] = [
  ...within('Work', undefined, [
    page('/', () => import('../home/home-page.js'), 'Home', IconHome),
    page('/inbox', () => import('../notifier/inbox-page.js'), 'Inbox', IconBell),
    page('/search', () => import('../search/search-page.js'), 'Search', IconSearch),

    page('/macros', () => import('../macros/macros-page.js'), 'Macros', IconPlayerPlay),
    page('/macros/:name', () => import('../macros/macro-page.js')),
    page('/new-macro', () => import('../macros/macro-page.js')),
    page('/schemas/:schema/report', () => import('../reports/report-page.js')),

    page('/schemas/:schema', () => import('../lists/list-page.js')),

    page('/schemas/:schema/customize', () => import('../own-views/customize-page.js')),
    page('/schemas/:schema/new', () => import('../entries/submit-page.js')),
    page('/schemas/:schema/entries/:id', () => import('../entries/entry-page.js')),
  ]),
  page('/extensions', () => import('../extensions/extensions-page.js'), 'Run an admin extension', IconTerminal2),
  page('/preferences', () => import('../preferences/preferences-page.js'), 'Preferences', IconAdjustments),

  ...within('Design', 'designers', [
    page('/admin/schemas', () => import('../admin/schemas/schemas-page.js'), 'Schemas', IconForms),
    page('/admin/schemas/:name', () => import('../admin/schemas/schema-page.js')),
    page('/admin/new/schemas', () => import('../admin/schemas/creation/new-schema-page.js')),

    ...definitionPages('filters', () => import('../admin/workflow/filters-page.js'), 'Filters', IconFilter),
    ...definitionPages(
      'active-links',
      () => import('../admin/workflow/active-links-page.js'),
      'Active links',
      IconClick,
    ),
    ...definitionPages('escalations', () => import('../admin/workflow/escalations-page.js'), 'Escalations', IconAlarm),
    ...definitionPages('guides', () => import('../admin/workflow/guides-page.js'), 'Guides', IconListNumbers),
    ...definitionPages('menus', () => import('../admin/workflow/menus-page.js'), 'Menus', IconListDetails),
    ...definitionPages('calendars', () => import('../admin/workflow/calendars-page.js'), 'Calendars', IconCalendarTime),
    ...definitionPages('extensions', () => import('../admin/workflow/extensions-page.js'), 'Extensions', IconTerminal2),

    page('/admin/dry-run', () => import('../admin/insight/dry-run-page.js'), 'Dry run', IconFlask),
  ]),
  ...within('Change', 'administrators', [
    page('/admin/history', () => import('../admin/changes/history-page.js'), 'History', IconHistory),
    page('/admin/check', () => import('../admin/changes/check-page.js'), 'Check', IconStethoscope),
    page(
      '/admin/import',
      () => import('../admin/changes/import-page.js'),
      'Import and export',
      IconArrowsTransferUpDown,
    ),
  ]),
  page('/import', () => import('../data-import/data-import-page.js'), 'Import data', IconFileSpreadsheet),

  ...within('People', 'administrators', [
    page('/admin/users', () => import('../admin/people/users-page.js'), 'Users', IconUser),
    page('/admin/groups', () => import('../admin/people/groups-page.js'), 'Groups', IconUsersGroup),
    page('/admin/seats', () => import('../admin/people/seats-page.js'), 'Seats', IconLicense),
  ]),
  ...within('Server', 'administrators', [
    page('/admin/settings', () => import('../admin/server/settings-page.js'), 'Settings', IconSettings),
    page('/admin/statistics', () => import('../admin/server/statistics-page.js'), 'Statistics', IconChartLine),
    page('/admin/queues', () => import('../admin/server/queues-page.js'), 'Queues', IconStack2),
    page('/admin/full-text', () => import('../admin/full-text/full-text-page.js'), 'Full text', IconFileSearch),
  ]),
  ...within('Mail and events', 'administrators', [
    page('/admin/mail', () => import('../admin/mail/mail-page.js'), 'Mail', IconMail),
    page('/admin/events', () => import('../admin/events/events-page.js'), 'Events', IconActivity),
    ...definitionPages(
      'translations',
      () => import('../admin/translations/translations-page.js'),
      'Translations',
      IconRadar2,
    ),
  ]),
  ...within('Distribution', 'administrators', [
    ...definitionPages('peers', () => import('../admin/distribution/peers-page.js'), 'Peers', IconServer2),
    ...definitionPages(
      'mappings',
      () => import('../admin/distribution/mappings-page.js'),
      'Mappings',
      IconArrowsExchange,
    ),
    page('/admin/pending', () => import('../admin/distribution/pending-page.js'), 'Pending operations', IconHourglass),
  ]),
];
