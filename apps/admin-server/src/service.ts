import { Module } from '@nestjs/common';
import { defineService, Health, monitoring, Programs, programSettings } from '@redress/service-kit';
import { AdministratorSql, leaveWill, openDataSource, sqlSettings, Store, storeSettings } from '@redress/store';
import { DataSource } from 'typeorm';
import { CheckService } from './checks/check.service.js';
import { Editor } from './definitions/editor.js';
import { definitionServices } from './definitions/definition.services.js';
import { NamedDefinitions } from './definitions/named-definitions.js';
import { PeerRegistry, peerRegistryService } from './distribution/peer-registry.service.js';
import { ExportService } from './exports/export.service.js';
import { AdminExtensions, adminExtensionService } from './extensions/admin-extension.service.js';
import { HistoryService } from './history/history.service.js';
import { ImportService } from './imports/import.service.js';
import { FieldService } from './schemas/field.service.js';
import { SchemaService } from './schemas/schema.service.js';
import { Machine, machineSettings } from './server/machine.js';
import { ServerService } from './server/server.service.js';
import { SettingsEditor } from './settings/settings-editor.js';
import { SettingsService } from './settings/settings.service.js';
import { Translations, translationService } from './translations/translation.service.js';

@Module({
  providers: [
    Editor,
    NamedDefinitions,
    SchemaService,
    FieldService,
    SettingsService,
    ServerService,
    ImportService,
    ExportService,
    HistoryService,
    CheckService,
    ...definitionServices,
    AdminExtensions,
    adminExtensionService,
    PeerRegistry,
    peerRegistryService,
    Translations,
    translationService,
  ],
})
class AdminServerModule {}

export const adminServer = defineService({
  name: 'admin-server',
  settings: storeSettings.extend({ ...programSettings.shape, ...sqlSettings.shape, ...machineSettings.shape }),
  module: (settings) => ({
    module: AdminServerModule,
    providers: [
      monitoring(Store),
      {
        provide: Store,
        inject: [Health],
        useFactory: (health: Health) => Store.open('admin-server', settings, health),
      },
      {
        provide: SettingsEditor,
        inject: [Store, Editor],
        useFactory: (store: Store, editor: Editor) => new SettingsEditor(store, editor, settings.REDRESS_LOG_DIR),
      },
      { provide: AdministratorSql, useValue: new AdministratorSql(settings) },
      { provide: Machine, useValue: new Machine(settings) },
      { provide: Programs, useValue: new Programs(settings, leaveWill) },
      { provide: DataSource, useFactory: () => openDataSource(settings.REDRESS_DATABASE_URL, 'redress admin-server') },
    ],
  }),
});
