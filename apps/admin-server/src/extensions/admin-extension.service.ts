import { Injectable } from '@nestjs/common';
import { services } from '@redress/api';
import type { Environment } from '@redress/language';
import { character, noSchema, secondsNow, type AdminExtensionCalls } from '@redress/model';
import { Programs, serving } from '@redress/service-kit';
import { compileCommandLine } from '@redress/workflow';
import { definitionCalls } from '../definitions/definition-calls.js';
import { NamedDefinitions } from '../definitions/named-definitions.js';
import { adminExtensionRules } from './admin-extensions.js';

@Injectable()
export class AdminExtensions {
  constructor(
    readonly definitions: NamedDefinitions,
    private readonly programs: Programs,
  ) {}

  execute: AdminExtensionCalls['executeAdminExtension'] = async (context, { name }) => {
    const { whole, caller } = await this.definitions.get(context, adminExtensionRules, name);
    const { principal, catalog, locale } = caller;
    const keywords = { USER: principal.login, SERVER: catalog.settings.serverName };
    const environment: Environment = {
      now: secondsNow(),
      locale,
      caseSensitive: true,
      field: () => null,
      keyword: (keyword) => (keyword === 'USER' || keyword === 'SERVER' ? character(keywords[keyword]) : null),
    };
    const commandLineFor = compileCommandLine(whole.command, { schema: noSchema, use: 'assignment' });
    return { output: await this.programs.run(commandLineFor(environment)), messages: [] };
  };
}

export const adminExtensionService = serving(services.AdminExtensionService, AdminExtensions, (extensions) => ({
  ...definitionCalls(extensions.definitions, adminExtensionRules),
  executeAdminExtension: extensions.execute,
}));
