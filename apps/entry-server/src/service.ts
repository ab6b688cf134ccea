import { Module } from '@nestjs/common';
import { defineService, Health } from '@redress/service-kit';
import { Store, storeSettings } from '@redress/store';
import { z } from 'zod';
import { DirectoryService } from './directory/directory.service.js';
import { SessionUpkeep } from './directory/session-upkeep.js';
import { SessionService } from './directory/session.service.js';
import { CallRunner } from './entries/call-runner.js';
import { EntryService } from './entries/entry.service.js';
import { SearchService } from './searches/search.service.js';

const fast = [EntryService, SessionService, DirectoryService];
const roles = { fast, list: [SearchService], all: [...fast, SearchService] };

@Module({ providers: [CallRunner, SessionUpkeep] })
class EntryServerModule {}

export const entryServer = defineService({
  name: 'entry-server',
  settings: storeSettings.extend({ REDRESS_ENTRY_ROLE: z.enum(['all', 'fast', 'list']).default('all') }),
  module: (settings) => ({
    module: EntryServerModule,
    providers: [
      {
        provide: Store,
        inject: [Health],
        useFactory: (health: Health) => Store.open('entry-server', settings, health),
      },
      ...roles[settings.REDRESS_ENTRY_ROLE],
    ],
  }),
});
