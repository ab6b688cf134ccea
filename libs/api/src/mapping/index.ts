export * from './composites.js';
export * from './drafts.js';
export * from './enums.js';
export * from './mapping.js';
export * from './presence.js';
export * from './scalars.js';
export * from './times.js';
export * from './trees.js';
