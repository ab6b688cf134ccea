import type { Provider } from '@nestjs/common';
import { Programs, type ProgramSettings } from '@redress/service-kit';
import { AdministratorSql, laneSizes, leaveWill, Store, type SqlSettings, type StoreSettings } from '@redress/store';
import { CallRunner } from '../entries/call-runner.js';
import { MenuFiles } from '../menus/menu-files.js';
import { Peers } from '../peers/peers.js';

/** Begins the calls of escalations, which have program slots and SQL connections apart from those of users. */
export class EscalationRunner extends CallRunner {}

const ownPrograms = Symbol("escalations' programs");
const ownSql = Symbol("escalations' SQL");

export const escalationRunnerProviders = (settings: ProgramSettings & StoreSettings & SqlSettings): Provider[] => [
  { provide: ownPrograms, useValue: new Programs(settings, leaveWill) },
  // One for each transaction that `Turns` can admit, so that no escalation waits for another's statement.
  { provide: ownSql, useValue: new AdministratorSql(settings, laneSizes.escalations) },
  {
    provide: EscalationRunner,
    inject: [Store, ownPrograms, ownSql, MenuFiles, Peers],
    useFactory: (...parts: ConstructorParameters<typeof CallRunner>) => new EscalationRunner(...parts),
  },
];
