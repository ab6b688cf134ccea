export * from './custody.js';
export * from './files.js';
export * from './lanes.js';
export * from './operations.js';
export * from './pending-upkeep.js';
export * from './receipts.js';
