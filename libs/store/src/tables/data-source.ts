import pg from 'pg';
import { DataSource } from 'typeorm';
import { sessionOptions } from '../connections/database.js';
import { Core1797724800000 } from '../migrations/1797724800000-core.js';
import { Outbox1797730000000 } from '../migrations/1797730000000-outbox.js';
import { Notifications1797750050000 } from '../migrations/1797750050000-notifications.js';
import { Escalations1797750360000 } from '../migrations/1797750360000-escalations.js';
import { Attachments1797751500000 } from '../migrations/1797751500000-attachments.js';
import { Server1797751700000 } from '../migrations/1797751700000-server.js';
import { SessionRenewal1797822400000 } from '../migrations/1797822400000-session-renewal.js';
import { SavedItems1797822500000 } from '../migrations/1797822500000-saved-items.js';
import { UploadQuota1797823900000 } from '../migrations/1797823900000-upload-quota.js';
import { FullText1797834000000 } from '../migrations/1797834000000-full-text.js';
import { Secrets1797834200000 } from '../migrations/1797834200000-secrets.js';
import { FullTextSeats1797834100000 } from '../migrations/1797834100000-full-text-seats.js';
import { Distributed1797834300000 } from '../migrations/1797834300000-distributed.js';
import { Mail1797838000000 } from '../migrations/1797838000000-mail.js';
import { Events1797838100000 } from '../migrations/1797838100000-events.js';
import { fixedTables } from './fixed-tables.js';

export const openDataSource = (url: string, applicationName: string): Promise<DataSource> =>
  new DataSource({
    type: 'postgres',
    driver: pg,
    url,
    applicationName,
    schema: 'redress',
    entities: fixedTables,
    migrations: [
      Core1797724800000,
      Outbox1797730000000,
      Notifications1797750050000,
      Escalations1797750360000,
      Attachments1797751500000,
      Server1797751700000,
      SessionRenewal1797822400000,
      SavedItems1797822500000,
      UploadQuota1797823900000,
      FullText1797834000000,
      Secrets1797834200000,
      FullTextSeats1797834100000,
      Distributed1797834300000,
      Mail1797838000000,
      Events1797838100000,
    ],
    synchronize: false,
    installExtensions: false,
    poolSize: 3,
    connectTimeoutMS: 10_000,
    extra: { options: sessionOptions },
  }).initialize();
