#!/usr/bin/env node
import { productVersion } from '@redress/model';
import { Command } from 'commander';
import { addCheckCommand } from './commands/check-command.js';
import { addDataCommands } from './commands/data/data-commands.js';
import { addDefinitionCommands } from './commands/definition-commands.js';
import { addDsoCommands } from './commands/distributed/dso-commands.js';
import { addEntryCommands } from './commands/entry-commands.js';
import { addEscalationCommands } from './commands/escalation-commands.js';
import { addEventCommands } from './commands/events/event-commands.js';
import { addTranslationCommands } from './commands/events/translation-commands.js';
import { addHistoryCommands } from './commands/history-commands.js';
import { addExportCommand } from './commands/export-command.js';
import { addImportCommand } from './commands/import-command.js';
import { addFullTextIndexCommands } from './commands/full-text-index-commands.js';
import { addJobCommands } from './commands/job-commands.js';
import { addLoginCommands } from './commands/login-commands.js';
import { addMailCommands } from './commands/mail-commands.js';
import { addNotificationCommands } from './commands/notification-commands.js';
import { addMenuCommands } from './commands/menu-commands.js';
import { addPeerCommands } from './commands/peer-commands.js';
import { addRemedyCommands } from './commands/remedy/remedy-commands.js';
import { addSchemaCommands } from './commands/schema-commands.js';
import { addSearchCommand } from './commands/search-command.js';
import { addServerCommands } from './commands/server-commands.js';
import { addSettingsCommands } from './commands/settings-commands.js';
import { addStartCommand } from './start/start-command.js';

// Commands import the SDK, the servers and other heavy modules only when they run, so that help comes at once.
const program = new Command('redress')
  .description('The Action Request System, rebuilt as services.')
  .version(productVersion, '--version', 'print the version')
  .enablePositionalOptions();

addStartCommand(program);
addLoginCommands(program);
addImportCommand(program);
addExportCommand(program);
addHistoryCommands(program);
addCheckCommand(program);
addDataCommands(program);
addEntryCommands(program);
addSearchCommand(program);
addSchemaCommands(program);
addDefinitionCommands(program);
addMenuCommands(program);
addEscalationCommands(program);
addNotificationCommands(program);
addSettingsCommands(program);
addServerCommands(program);
addPeerCommands(program);
addFullTextIndexCommands(program);
addJobCommands(program);
addMailCommands(program);
addDsoCommands(program);
addEventCommands(program);
addTranslationCommands(program);
addRemedyCommands(program);

await program.parseAsync();
