export * from './database.js';
export * from './remedy-exports.js';
