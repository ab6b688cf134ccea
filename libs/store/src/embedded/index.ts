export { EmbeddedPostgres, type RunningPostgres } from './embedded-postgres.js';
