import { systemSchemaNames } from '../definitions/system-schemas.js';
import { productVersion } from '../version.js';
import { choice, count, flag, numbers, optionalCount, text, type Item, type ItemList } from './items.js';

/** What has to be asked of the machine or the database. */
export interface ServerFacts {
  readonly databaseName: string;
  readonly databaseVersion: string;
  readonly embedded: number;
  readonly hardware: string;
  readonly system: string;
  readonly shortHost: string;
  readonly fullHost: string;
  readonly identity: string;
  readonly fastServers: number;
  readonly listServers: number;
  readonly escalating: number;
  readonly usersChanged: number;
  readonly groupsChanged: number;
  readonly definitionsChanged: number;
}

export type ServerItem = Item<keyof ServerFacts>;

const absent = (remark: string) => ({ value: null, remark });
const noPasswordFile = { value: 0, remark: 'Logins are never looked up in /etc/passwd.' };
const reserved = absent('Remedy reserves this code, and gives it no meaning.');
const replicas = { remark: 'It tells what is running. The operator decides that.' };

const items: readonly ServerItem[] = [
  { code: 1, name: 'DB_TYPE', value: 'PostgreSQL' },
  { code: 2, name: 'SERVER_LICENSE', value: 'Apache-2.0', remark: 'The server needs no licence key.' },
  { code: 3, name: 'FIXED_LICENSE', alias: 'USER_LICENSE', ...count('fixedLicences') },
  { code: 4, name: 'VERSION', value: productVersion },
  { code: 5, name: 'ALLOW_GUESTS', label: 'Allow-Guest-Users', ...flag('allowGuests') },
  { code: 6, name: 'USE_ETC_PASSWD', label: 'Use-Password-File', ...noPasswordFile },
  { code: 7, name: 'XREF_PASSWORDS', label: 'Crossref-Blank-Password', ...noPasswordFile },
  { code: 8, name: 'DEBUG_MODE', label: 'Debug-mode', ...count('debugMode') },
  { code: 9, name: 'DB_NAME', label: 'Db-name', fact: 'databaseName' },
  {
    code: 10,
    name: 'DB_PASSWORD',
    label: 'Db-password',
    ...absent('It is never shown. The operator gives it in REDRESS_DATABASE_URL.'),
  },
  { code: 11, name: 'HARDWARE', fact: 'hardware' },
  { code: 12, name: 'OS', fact: 'system' },
  { code: 13, name: 'SERVER_DIR', label: 'Server-directory', ...absent('All data is in the database.') },
  { code: 14, name: 'DBHOME_DIR', label: 'Dbhome-directory', ...absent('The database is reached by its address.') },
  { code: 15, name: 'SET_PROC_TIME', label: 'Set-Process-Timeout', ...count('setProcessSeconds') },
  { code: 16, name: 'EMAIL_FROM', label: 'Email-Notify-From', ...text('mailFrom') },
  { code: 17, name: 'SQL_LOG_FILE', label: 'SQL-Log-File', ...text('sqlLogFile') },
  { code: 18, name: 'FLOAT_LICENSE', ...count('floatingLicences') },
  { code: 19, name: 'FLOAT_TIMEOUT', label: 'License-Timeout', ...count('floatingTimeoutHours') },
  { code: 20, name: 'UNQUAL_QUERIES', label: 'Allow-Unqual-Queries', ...flag('allowUnqualifiedSearches') },
  { code: 21, name: 'FILTER_LOG_FILE', label: 'Filter-Log-File', ...text('filterLogFile') },
  { code: 22, name: 'USER_LOG_FILE', label: 'User-Log-File', ...text('userLogFile') },
  { code: 23, name: 'REM_SERV_ID', ...absent('There is no licence key, and so no id for one.') },
  {
    code: 24,
    name: 'MULTI_SERVER',
    label: 'Multiple-ARSystem-Servers',
    value: 1,
    remark: 'Any number of servers can always run.',
  },
  { code: 25, name: 'EMBEDDED_SQL', fact: 'embedded' },
  { code: 26, name: 'MAX_SCHEMAS', value: 0, remark: 'There is no limit on schemas.' },
  { code: 27, name: 'DB_VERSION', fact: 'databaseVersion' },
  { code: 28, name: 'MAX_ENTRIES', label: 'Max-Entries-Per-Query', ...count('maxEntriesPerList') },
  { code: 29, name: 'MAX_F_DAEMONS', label: 'Max-Fast-Daemons', fact: 'fastServers', ...replicas },
  { code: 30, name: 'MAX_L_DAEMONS', label: 'Max-List-Daemons', fact: 'listServers', ...replicas },
  { code: 31, name: 'ESCALATION_LOG_FILE', label: 'Escalation-Log-File', ...text('escalationLogFile') },
  { code: 32, name: 'ESCL_DAEMON', label: 'Escalation-Daemon', fact: 'escalating', ...replicas },
  {
    code: 33,
    name: 'SUBMITTER_MODE',
    label: 'Submitter-Mode',
    ...choice('submitterMode', ['locked', 'changeable'], 1),
  },
  { code: 34, name: 'API_LOG_FILE', label: 'API-Log-File', ...text('apiLogFile') },
  { code: 35, name: 'FTEXT_FIXED', ...count('fullTextFixedLicences') },
  { code: 36, name: 'FTEXT_FLOAT', ...count('fullTextFloatingLicences') },
  {
    code: 37,
    name: 'FTEXT_TIMEOUT',
    label: 'FullText-License-Timeout',
    ...count('fullTextTimeoutHours'),
  },
  { code: 38, name: 'RESERV1_A', ...reserved },
  { code: 39, name: 'RESERV1_B', ...reserved },
  { code: 40, name: 'RESERV1_C', ...reserved },
  { code: 41, name: 'SERVER_IDENT', fact: 'identity' },
  { code: 42, name: 'DS_SVR_LICENSE', ...absent('The distributed server needs no licence.') },
  { code: 43, name: 'DS_MAPPING', value: systemSchemaNames.mappings },
  { code: 44, name: 'DS_PENDING', value: systemSchemaNames.pending },
  {
    code: 45,
    name: 'DS_RPC_SOCKET',
    label: 'Distributed-RPC-Socket',
    ...optionalCount('distributedSocket'),
    remark: 'It is stored, but has no effect: peers call the port of the gateway.',
  },
  { code: 46, name: 'DS_LOG_FILE', label: 'Distrib-Log-File', ...text('distributedLogFile') },
  { code: 47, name: 'SUPPRESS_WARN', label: 'Suppress-warnings', ...numbers('suppressedWarnings') },
  { code: 48, name: 'HOSTNAME', fact: 'shortHost' },
  { code: 49, name: 'FULL_HOSTNAME', fact: 'fullHost' },
  {
    code: 50,
    name: 'SAVE_LOGIN',
    label: 'Save-Login',
    ...choice('saveLogin', ['userChoice', 'always', 'never']),
    remark: 'It is for clients to read. The server does not enforce it.',
  },
  { code: 51, name: 'U_CACHE_CHANGE', fact: 'usersChanged' },
  { code: 52, name: 'G_CACHE_CHANGE', fact: 'groupsChanged' },
  { code: 53, name: 'STRUCT_CHANGE', fact: 'definitionsChanged' },
  { code: 54, name: 'CASE_SENSITIVE', ...flag('caseSensitive') },
];

export const serverInfo: ItemList<ServerItem> = {
  noun: 'item of server information',
  prefix: 'AR_SERVER_INFO_',
  items,
};
