import { Module } from '@nestjs/common';
import {
  addressesSetting,
  ClusterKey,
  defineService,
  Health,
  monitoring,
  Programs,
  programSettings,
} from '@redress/service-kit';
import { AdministratorSql, leaveWill, sqlSettings, Store, storeSettings } from '@redress/store';
import { z } from 'zod';
import { attachmentSettings, Keeping } from './attachments/attachment-settings.js';
import { AttachmentUpkeep } from './attachments/attachment-upkeep.js';
import { AttachmentService } from './attachments/attachment.service.js';
import { DirectoryService } from './directory/directory.service.js';
import { ServiceUserService } from './directory/service-user.service.js';
import { SessionUpkeep } from './directory/session-upkeep.js';
import { SessionService } from './directory/session.service.js';
import { CustodyService } from './distributed/custody.service.js';
import { BulkService } from './entries/bulk.service.js';
import { CallRunner } from './entries/call-runner.js';
import { EntryService } from './entries/entry.service.js';
import { escalationRunnerProviders } from './escalations/escalation-runner.js';
import { EscalationWorkService } from './escalations/escalation-work.service.js';
import { LinkCommandService } from './links/link-command.service.js';
import { MenuExpansionService } from './menus/menu-expansion.service.js';
import { MenuFiles, menuSettings } from './menus/menu-files.js';
import { PeerReadService } from './peers/peer-read.service.js';
import { Peers } from './peers/peers.js';
import { SavedItemUpkeep } from './saved-items/saved-item-upkeep.js';
import { SavedItemService } from './saved-items/saved-item.service.js';
import { SearchService } from './searches/search.service.js';
import { FeedReader } from './watch/feed-reader.js';
import { FeedUpkeep } from './watch/feed-upkeep.js';
import { WatchService } from './watch/watch.service.js';

const list = [SearchService, WatchService, FeedReader];
const fast = [
  EntryService,
  AttachmentService,
  AttachmentUpkeep,
  BulkService,
  LinkCommandService,
  SessionService,
  DirectoryService,
  SavedItemService,
  SavedItemUpkeep,
  EscalationWorkService,
  CustodyService,
];
const roles = { fast, list, all: [...fast, ...list] };

@Module({ providers: [CallRunner, SessionUpkeep, FeedUpkeep] })
class EntryServerModule {}

export const entryServer = defineService({
  name: 'entry-server',
  settings: storeSettings.extend({
    ...programSettings.shape,
    ...sqlSettings.shape,
    ...menuSettings.shape,
    ...attachmentSettings.shape,
    REDRESS_DSO_SERVERS: addressesSetting.optional(),
    REDRESS_ENTRY_ROLE: z.enum(['all', 'fast', 'list']).default('all'),
  }),
  module: (settings) => ({
    module: EntryServerModule,
    providers: [
      monitoring(Store),
      {
        provide: Store,
        inject: [Health],
        useFactory: (health: Health) => Store.open('entry-server', settings, health),
      },
      { provide: Programs, useValue: new Programs(settings, leaveWill) },
      { provide: AdministratorSql, useValue: new AdministratorSql(settings) },
      { provide: MenuFiles, useValue: new MenuFiles(settings.REDRESS_MENU_DIR) },
      {
        provide: Keeping,
        useValue: new Keeping(settings.REDRESS_UPLOAD_KEEP_SECONDS, settings.REDRESS_UPLOAD_QUOTA_MB),
      },
      ...escalationRunnerProviders(settings),
      {
        provide: Peers,
        inject: [ClusterKey],
        useFactory: (key: ClusterKey) => new Peers(settings.REDRESS_DSO_SERVERS, key),
      },
      PeerReadService,
      ServiceUserService,
      MenuExpansionService,
      ...roles[settings.REDRESS_ENTRY_ROLE],
    ],
  }),
});
