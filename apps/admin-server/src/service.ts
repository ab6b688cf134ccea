import { Module } from '@nestjs/common';
import { defineService, Health, Programs, programSettings } from '@redress/service-kit';
import { openDataSource, leaveWill, Store, storeSettings } from '@redress/store';
import { DataSource } from 'typeorm';
import { Editor } from './definitions/editor.js';
import { definitionServices } from './definitions/definition.services.js';
import { NamedDefinitions } from './definitions/named-definitions.js';
import { AdminExtensions, adminExtensionService } from './extensions/admin-extension.service.js';
import { ImportService } from './imports/import.service.js';
import { FieldService } from './schemas/field.service.js';
import { SchemaService } from './schemas/schema.service.js';
import { SettingsService } from './settings/settings.service.js';

@Module({
  providers: [
    Editor,
    NamedDefinitions,
    SchemaService,
    FieldService,
    SettingsService,
    ImportService,
    ...definitionServices,
    AdminExtensions,
    adminExtensionService,
  ],
})
class AdminServerModule {}

export const adminServer = defineService({
  name: 'admin-server',
  settings: storeSettings.extend(programSettings.shape),
  module: (settings) => ({
    module: AdminServerModule,
    providers: [
      {
        provide: Store,
        inject: [Health],
        useFactory: (health: Health) => Store.open('admin-server', settings, health),
      },
      { provide: Programs, useValue: new Programs(settings, leaveWill) },
      { provide: DataSource, useFactory: () => openDataSource(settings.REDRESS_DATABASE_URL, 'redress admin-server') },
    ],
  }),
});
