export * from './administration.js';
export * from './field-checks.js';
export * from './form-rights.js';
export * from './principal.js';
export * from './roles.js';
export * from './schema-access.js';
export * from './schema-rights.js';
export * from './sharing.js';
