export type { Automatic, Heading, MailAttachment, Person, PlainMessage, Reading } from './plain-message.js';
export { readMessage } from './read-message.js';
