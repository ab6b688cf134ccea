import type {
  DirectoryCalls,
  EntryCalls,
  FieldCalls,
  FilterCalls,
  ImportCalls,
  SchemaCalls,
  SearchCalls,
  SessionCalls,
  SettingsCalls,
} from '@redress/model';
import { directoryService } from './areas/directory.js';
import { entryService } from './areas/entries.js';
import { fieldService } from './areas/fields.js';
import { filterService } from './areas/filters.js';
import { importService } from './areas/imports.js';
import { schemaService } from './areas/schemas.js';
import { searchService } from './areas/search.js';
import { sessionService } from './areas/sessions.js';
import { settingsService } from './areas/settings.js';
import type { MethodsOf, Service } from './service.js';

/** The calls of each service. No two services have a method of the same name. */
export interface ServiceCalls {
  EntryService: EntryCalls;
  SearchService: SearchCalls;
  SessionService: SessionCalls;
  DirectoryService: DirectoryCalls;
  SchemaService: SchemaCalls;
  FieldService: FieldCalls;
  FilterService: FilterCalls;
  SettingsService: SettingsCalls;
  ImportService: ImportCalls;
}

export type ServiceName = keyof ServiceCalls;

export const services: { readonly [Name in ServiceName]: Service<MethodsOf<ServiceCalls[Name]>> } = {
  EntryService: entryService,
  SearchService: searchService,
  SessionService: sessionService,
  DirectoryService: directoryService,
  SchemaService: schemaService,
  FieldService: fieldService,
  FilterService: filterService,
  SettingsService: settingsService,
  ImportService: importService,
};

export const allServices: readonly Service[] = Object.values(services);

/** The calls of all services together. */
export type Calls = { [Name in ServiceName]: (calls: ServiceCalls[Name]) => void }[ServiceName] extends (
  calls: infer All,
) => void
  ? All
  : never;
