export * from './administration.js';
export * from './field-checks.js';
export * from './principal.js';
export * from './roles.js';
export * from './schema-access.js';
