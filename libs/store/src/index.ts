export { LostRace } from './connections/database-errors.js';
export { laneSizes, type Database, type Lane } from './connections/database.js';
export type { Work } from './connections/work.js';
export { DefinitionStore, type ChangeOptions } from './definitions/definition-store.js';
export { dataAtRisk, meaningsChanged } from './definitions/data-at-risk.js';
export { catalogAt, readVersions, type RecordedObject } from './definitions/versions.js';
export type { Caller } from './directory/callers.js';
export { readGroups } from './directory/groups.js';
export * from './directory/login-failures.js';
export * from './directory/passwords.js';
export * from './directory/sessions.js';
export {
  anAdministratorCanLogIn,
  noteDirectoryChange,
  readAccount,
  readPrincipal,
  readUsers,
  type Account,
} from './directory/users.js';
export * from './distributed/index.js';
export * from './embedded/index.js';
export { moveIdsPast, peekEntryId } from './entries/entry-ids.js';
export { EntryTable, NotUnique, type EntryWrite } from './entries/entry-table.js';
export { readHistory, type RecordedChange } from './entries/history.js';
export * from './entries/idempotency-keys.js';
export * from './escalations/index.js';
export * from './full-text/index.js';
export * from './mail/index.js';
export * from './notifications/index.js';
export * from './outbox/index.js';
export { firstUserToken, prepareDatabase } from './prepare-database.js';
export * from './saved-items/saved-items.js';
export { Seal } from './secrets/seal.js';
export { Secrets } from './secrets/secrets.js';
export { SecretsDraft } from './secrets/secrets-draft.js';
export * from './search/find-entries.js';
export type { Position } from './search/ordering.js';
export type { Matches } from './search/search-sql.js';
export { computeStatistic } from './search/statistics.js';
export * from './text-search/index.js';
export { Store } from './store.js';
export { openDataSource } from './tables/data-source.js';
export { isDiary } from './tables/schema-tables.js';
export { storeSettings, type StoreSettings } from './store-settings.js';
export { imagesOf, type FeedImages } from './feed/feed-rows.js';
export * from './feed/feed.js';
export { AdministratorSql } from './administrator-sql/administrator-sql.js';
export { sqlSettings, type SqlSettings } from './administrator-sql/sql-settings.js';
export { findDistinct } from './search/distinct-values.js';
export { insertEntries, takenEntryIds } from './entries/bulk-inserts.js';
export * from './attachments/index.js';
export { changeSettings } from './change-settings.js';
export * from './licences/index.js';
export * from './statistics/index.js';
