export { storedFailure, type StoredFailure } from './failures.js';
export * from './marks.js';
export * from './matches.js';
export * from './progress.js';
export * from './runs.js';
export * from './timers.js';
