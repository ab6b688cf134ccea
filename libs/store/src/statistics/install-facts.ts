import { builtInSchemas, type ServerFacts } from '@redress/model';
import type { Work } from '../connections/work.js';
import { tablesOf } from '../tables/schema-tables.js';

export type InstallFacts = Omit<ServerFacts, 'embedded' | 'hardware' | 'system' | 'shortHost' | 'fullHost'>;

const seconds = (time: string) => `floor(date_part('epoch', ${time}))`;
const running = (condition: string) =>
  `(SELECT count(*) FROM redress.replicas WHERE alive_until > now() AND ${condition})`;

// A new user is no change to anyone's rights, and so shows only in the entries' own times.
const changed = (column: string, schemaId: number) =>
  seconds(`greatest(${column}, (SELECT max(c6) FROM ${tablesOf(schemaId).entries}))`);

const factsSql = `
  SELECT jsonb_build_object(
    'databaseName', current_database(),
    'databaseVersion', current_setting('server_version'),
    'identity', (SELECT id FROM redress.install),
    'fastServers', ${running(`role IN ('fast', 'all')`)},
    'listServers', ${running(`role IN ('list', 'all')`)},
    'escalating', least(1, ${running(`service = 'escalation-daemon'`)}),
    'usersChanged', ${changed('users_changed', builtInSchemas.user)},
    'groupsChanged', ${changed('groups_changed', builtInSchemas.group)},
    'definitionsChanged', (SELECT ${seconds('max(time)')} FROM redress.definition_changes WHERE kind <> 'settings'))
  FROM redress.directory_state`;

export async function readInstallFacts(work: Work): Promise<InstallFacts> {
  const [row] = await work.query<[InstallFacts]>({ text: factsSql });
  if (!row) throw new Error('The table redress.directory_state is empty.');
  return row[0];
}
