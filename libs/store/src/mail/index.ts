export * from './conversations.js';
export * from './due-replies.js';
export * from './ledger.js';
export * from './mail-upkeep.js';
export * from './mailboxes.js';
