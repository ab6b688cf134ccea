import { createHash, createHmac, pbkdf2Sync, randomBytes } from 'node:crypto';
import { refusal } from '@redress/model';
import pg from 'pg';
import { hasState, unreachable } from '../connections/database-errors.js';
import type { DdlSession } from '../definitions/ddl-session.js';
import type { StoreSettings } from '../store-settings.js';

// Logins belong to the whole cluster, which several installs can share, so each database has its own.
const loginSql = `SELECT login, current_database() AS database, to_regrole(login) IS NOT NULL AS present
  FROM (SELECT 'redress_sql_' || oid AS login FROM pg_database WHERE datname = current_database()) named`;

interface Login {
  readonly login: string;
  readonly database: string;
  readonly present: boolean;
}

const insufficientPrivilege = '42501';
const hmac = (key: string | Buffer, text: string) => createHmac('sha256', key).update(text).digest();
const passwordOf = (login: string, clusterSecret: string) => hmac(clusterSecret, `sql login ${login}`).toString('hex');

/** What PostgreSQL stores of a password (RFC 5803), so that the password itself gets into none of its logs. */
function scramVerifier(password: string): string {
  const iterations = 4096;
  const salt = randomBytes(16);
  const salted = pbkdf2Sync(password, salt, iterations, 32, 'sha256');
  const keys = [createHash('sha256').update(hmac(salted, 'Client Key')).digest(), hmac(salted, 'Server Key')];
  return `SCRAM-SHA-256$${iterations}:${salt.toString('base64')}$${keys.map((key) => key.toString('base64')).join(':')}`;
}

/** Makes or renews the login that can read the reporting views and nothing else, if our own user may do that. */
export async function prepareReportingLogin(session: DdlSession, clusterSecret: string): Promise<void> {
  for (const { login, database, present } of await session.query<Login>(loginSql)) {
    const password = pg.escapeLiteral(scramVerifier(passwordOf(login, clusterSecret)));
    // Simple views can be written through, so SELECT is all that it gets. Restructuring makes views anew.
    const statements = `
      ${present ? 'ALTER' : 'CREATE'} ROLE ${login} LOGIN NOINHERIT PASSWORD ${password};
      GRANT CONNECT ON DATABASE ${pg.escapeIdentifier(database)} TO ${login};
      GRANT USAGE ON SCHEMA reporting TO ${login};
      GRANT SELECT ON ALL TABLES IN SCHEMA reporting TO ${login};
      ALTER DEFAULT PRIVILEGES IN SCHEMA reporting GRANT SELECT ON TABLES TO ${login}`;
    await session.query(statements).catch((thrown: unknown) => {
      if (!hasState(thrown, insufficientPrivilege)) throw thrown;
    });
  }
}

/** Our own database URL, with the reporting login in place of ours. */
export async function reportingUrl(settings: StoreSettings): Promise<string> {
  const { REDRESS_DATABASE_URL: url, REDRESS_CLUSTER_SECRET: clusterSecret } = settings;
  const client = new pg.Client({ connectionString: url, connectionTimeoutMillis: 10_000 }).on('error', () => undefined);
  let found: Login | undefined;
  try {
    await client.connect();
    [found] = (await client.query<Login>(loginSql)).rows;
  } catch (thrown) {
    throw unreachable(thrown);
  } finally {
    await client.end();
  }
  if (!found?.present) {
    throw refusal(
      'notAllowedByOperator',
      'SQL needs a database login of its own, and the server may not create one. The operator can name one in REDRESS_SQL_URL.',
    );
  }

  // Parameters win over the rest of a URL, and also serve one that names a socket.
  const [address, query] = url.split(/\?(.*)/s);
  const parameters = new URLSearchParams(query);
  parameters.set('user', found.login);
  parameters.set('password', passwordOf(found.login, clusterSecret));
  const place = (address ?? url).replace(/^(\w+:\/\/[^/]*)\/?$/, `$1/${encodeURI(found.database)}`);
  return `${place}?${parameters.toString()}`;
}
