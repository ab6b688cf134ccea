export { defaultMailConfig, type MailConfig, type OAuth2, type ReplyRoute, type TicketConfig } from './mail-config.js';
export type { TemplateBlock, TemplateField } from './template-block.js';
