import { Module } from '@nestjs/common';
import { Mailer, ThreadTokens } from '@redress/mail';
import { defineService, Health, Logger, monitoring, serviceUsers } from '@redress/service-kit';
import { Store } from '@redress/store';
import { Intake } from './intake/intake.js';
import { Ledger } from './intake/ledger.js';
import { Triage } from './intake/triage.js';
import { Vault } from './intake/vault.js';
import { Attendant, Ending } from './operating/attendant.js';
import { MailMetrics } from './operating/mail-metrics.js';
import { MailService } from './operating/mail.service.js';
import { Replies } from './replies/replies.js';
import { mailDaemonSettings, Setup } from './settings.js';
import { Templates } from './templates/templates.js';
import { Tickets } from './tickets/tickets.js';

const name = 'mail-daemon';

@Module({
  providers: [Attendant, Intake, Ledger, Triage, Templates, Tickets, Replies, MailService, MailMetrics],
})
class MailDaemonModule {}

export const mailDaemonThat = (ending: Ending) =>
  defineService({
    name,
    settings: mailDaemonSettings,
    module: (settings) => ({
      module: MailDaemonModule,
      providers: [
        monitoring(Store),
        { provide: Store, inject: [Health], useFactory: (health: Health) => Store.open(name, settings, health) },
        { provide: Setup, inject: [Logger], useFactory: (logger: Logger) => new Setup(settings, logger) },
        serviceUsers(settings),
        { provide: Mailer, useFactory: () => new Mailer(settings) },
        { provide: ThreadTokens, useValue: new ThreadTokens(settings.REDRESS_CLUSTER_SECRET) },
        { provide: Vault, useValue: new Vault(settings.REDRESS_CLUSTER_SECRET) },
        { provide: Ending, useValue: ending },
      ],
    }),
  });

/** It shares its process, so after its last interval it only stops reading. */
export const mailDaemon = mailDaemonThat({ whenDone: () => undefined });
