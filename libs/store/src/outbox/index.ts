export * from './add-to-outbox.js';
export * from './batches.js';
export * from './job-upkeep.js';
export * from './relaying.js';
