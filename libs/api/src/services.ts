import type {
  ActiveLinkCalls,
  AdminExtensionCalls,
  AttachmentCalls,
  BulkCalls,
  CalendarCalls,
  CheckCalls,
  DirectoryCalls,
  DistributedCalls,
  EntryCalls,
  EscalationCalls,
  EscalationRunCalls,
  EventCalls,
  ExportCalls,
  FieldCalls,
  FilterCalls,
  FullTextIndexCalls,
  GuideCalls,
  HistoryCalls,
  ImportCalls,
  JobCalls,
  LinkCommandCalls,
  MailCalls,
  MappingCalls,
  MenuCalls,
  MenuExpansionCalls,
  NotificationCalls,
  PeerCalls,
  PeerRegistryCalls,
  PeerLookupCalls,
  PeerTestCalls,
  SavedItemCalls,
  SchemaCalls,
  SearchCalls,
  ServerCalls,
  SessionCalls,
  SettingsCalls,
  TranslationCalls,
  WatchCalls,
} from '@redress/model';
import { adminExtensionService } from './areas/admin-extensions.js';
import { attachmentService } from './areas/attachments.js';
import { bulkService } from './areas/bulk.js';
import { calendarService } from './areas/calendars.js';
import { checkService, definitionHistoryService } from './areas/definition-history.js';
import { peerService } from './areas/deliveries.js';
import { directoryService } from './areas/directory.js';
import { distributedService } from './areas/distributed-operations.js';
import { entryService } from './areas/entries.js';
import { escalationRunService } from './areas/escalation-runs.js';
import { eventService } from './areas/events.js';
import { fieldService } from './areas/fields.js';
import { fullTextIndexService } from './areas/full-text-index.js';
import { exportService, importService } from './areas/imports.js';
import { jobService } from './areas/jobs.js';
import { linkCommandService } from './areas/link-commands.js';
import { mailService } from './areas/mail.js';
import { mappingService } from './areas/mappings.js';
import { menuExpansionService } from './areas/menu-expansion.js';
import { menuService } from './areas/menus.js';
import { notificationService } from './areas/notifications.js';
import { peerRegistryService } from './areas/peers.js';
import { peerLookupService, peerTestService } from './areas/peer-lookups.js';
import { savedItemService } from './areas/saved-items.js';
import { schemaService } from './areas/schemas.js';
import { searchService } from './areas/search.js';
import { serverService } from './areas/server.js';
import { sessionService } from './areas/sessions.js';
import { settingsService } from './areas/settings.js';
import { translationService } from './areas/translations.js';
import { watchService } from './areas/watch.js';
import { activeLinkService, escalationService, filterService, guideService } from './areas/workflow.js';
import type { MethodsOf, Service } from './service.js';

/** The calls of each service. No two services have a method of the same name. */
export interface ServiceCalls {
  EntryService: EntryCalls;
  BulkService: BulkCalls;
  SearchService: SearchCalls;
  WatchService: WatchCalls;
  AttachmentService: AttachmentCalls;
  SessionService: SessionCalls;
  DirectoryService: DirectoryCalls;
  SavedItemService: SavedItemCalls;
  SchemaService: SchemaCalls;
  FieldService: FieldCalls;
  FilterService: FilterCalls;
  EscalationService: EscalationCalls;
  EscalationRunService: EscalationRunCalls;
  ActiveLinkService: ActiveLinkCalls;
  LinkCommandService: LinkCommandCalls;
  GuideService: GuideCalls;
  MenuService: MenuCalls;
  MenuExpansionService: MenuExpansionCalls;
  CalendarService: CalendarCalls;
  PeerRegistryService: PeerRegistryCalls;
  MappingService: MappingCalls;
  TranslationService: TranslationCalls;
  EventService: EventCalls;
  AdminExtensionService: AdminExtensionCalls;
  NotificationService: NotificationCalls;
  PeerLookupService: PeerLookupCalls;
  PeerTestService: PeerTestCalls;
  SettingsService: SettingsCalls;
  ServerService: ServerCalls;
  ImportService: ImportCalls;
  ExportService: ExportCalls;
  DefinitionHistoryService: HistoryCalls;
  CheckService: CheckCalls;
  FullTextIndexService: FullTextIndexCalls;
  DistributedService: DistributedCalls;
  PeerService: PeerCalls;
  JobService: JobCalls;
  MailService: MailCalls;
}

export type ServiceName = keyof ServiceCalls;

export const services: { readonly [Name in ServiceName]: Service<MethodsOf<ServiceCalls[Name]>> } = {
  EntryService: entryService,
  BulkService: bulkService,
  SearchService: searchService,
  WatchService: watchService,
  AttachmentService: attachmentService,
  SessionService: sessionService,
  DirectoryService: directoryService,
  SavedItemService: savedItemService,
  SchemaService: schemaService,
  FieldService: fieldService,
  FilterService: filterService,
  EscalationService: escalationService,
  EscalationRunService: escalationRunService,
  ActiveLinkService: activeLinkService,
  LinkCommandService: linkCommandService,
  GuideService: guideService,
  MenuService: menuService,
  MenuExpansionService: menuExpansionService,
  CalendarService: calendarService,
  PeerRegistryService: peerRegistryService,
  MappingService: mappingService,
  TranslationService: translationService,
  EventService: eventService,
  AdminExtensionService: adminExtensionService,
  NotificationService: notificationService,
  PeerLookupService: peerLookupService,
  PeerTestService: peerTestService,
  SettingsService: settingsService,
  ServerService: serverService,
  ImportService: importService,
  ExportService: exportService,
  DefinitionHistoryService: definitionHistoryService,
  CheckService: checkService,
  FullTextIndexService: fullTextIndexService,
  DistributedService: distributedService,
  PeerService: peerService,
  JobService: jobService,
  MailService: mailService,
};

export const allServices: readonly Service[] = Object.values(services);

/** The calls of all services together. */
export type Calls = { [Name in ServiceName]: (calls: ServiceCalls[Name]) => void }[ServiceName] extends (
  calls: infer All,
) => void
  ? All
  : never;
