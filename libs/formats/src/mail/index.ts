export { defaultMailConfig, type MailConfig, type OAuth2, type ReplyRoute, type TicketConfig } from './mail-config.js';
export type { TemplateBlock, TemplateField } from './template-block.js';
export { isLoopback, readMailConfig } from './config-file.js';
export { withoutPasswords } from './passwords.js';
export { isTemplateLine } from './template-lines.js';
export { readMailTemplates } from './template-reader.js';
