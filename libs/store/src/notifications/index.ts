export * from './addressees.js';
export * from './arrivals.js';
export {
  acknowledge,
  appendToInboxes,
  countUnread,
  lockSender,
  readDue,
  readInbox,
  userIdOf,
  type InboxItem,
} from './inboxes.js';
export * from './receipts.js';
export {
  dropRegistration,
  keepRegistrations,
  lastIdsBySession,
  readRegistrations,
  renewalSeconds,
  type StoredRegistration,
} from './registrations.js';
export { dropExpiredNotifications } from './retention.js';
