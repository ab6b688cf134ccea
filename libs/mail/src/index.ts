export { addressIn } from './addresses.js';
export { mailSettings, type MailSettings } from './mail-settings.js';
export { Mailer, smtpConnections, type OutgoingMail } from './mailer.js';
export { replyLine, replySubject, ThreadTokens, withoutTokens, type ThreadedEntry } from './threads.js';
