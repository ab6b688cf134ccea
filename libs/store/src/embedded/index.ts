export { EmbeddedPostgres, type RunningPostgres } from './embedded-postgres.js';
export { leaveWill } from './last-will.js';
export { reservePort } from './reserved-ports.js';
