const workers = ['filter-worker', 'ntserverd', 'escalation-daemon', 'fulltext-indexer', 'dso-server'];
const servers = ['entry-server', 'admin-server', ...workers, 'mail-daemon', 'event-daemon'];

/** The services that use each secret. No other gets it. */
const users = new Map<string, readonly string[]>([
  ['REDRESS_ADMIN_PASSWORD', []],
  ['REDRESS_PASSWORD', []],
  ['REDRESS_DATABASE_URL', servers],
  ['REDRESS_CLUSTER_SECRET', servers],
  ['REDRESS_REDIS_URL', workers],
  ['REDRESS_SQL_URL', ['entry-server', 'admin-server', 'filter-worker']],
  ['REDRESS_WEBHOOK_SECRET', ['filter-worker']],
  ['REDRESS_SMTP_URL', ['ntserverd', 'mail-daemon']],
  ['REDRESS_MAILBOX', ['mail-daemon']],
  ['REDRESS_SNMP_COMMUNITIES', ['event-daemon']],
  ['REDRESS_SNMP_USERS', ['event-daemon']],
  ['REDRESS_ALERTS_TOKEN', ['event-daemon']],
  ['REDRESS_ALERTS_BASIC', ['event-daemon']],
  ['REDRESS_EVENT_PASSWORD', ['event-daemon']],
  // The database's driver reads this one by itself.
  ['PGPASSWORD', servers],
]);

export const withoutOthersSecrets = (service: string, environment: NodeJS.ProcessEnv): NodeJS.ProcessEnv =>
  Object.fromEntries(Object.entries(environment).filter(([name]) => users.get(name)?.includes(service) ?? true));
