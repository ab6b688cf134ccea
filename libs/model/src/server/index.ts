export * from './debug-logs.js';
export * from './full-text-items.js';
export * from './info-items.js';
export { type AnyInfoItem, findItem, isSetting, withItem, type ItemList } from './items.js';
export * from './setting-checks.js';
export * from './statistics.js';
