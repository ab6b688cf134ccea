import { z } from 'zod';
import { addressIn } from './addresses.js';

export const mailSettings = z.object({
  REDRESS_SMTP_URL: z
    .string()
    .refine((url) => /^smtps?:\/\/[^/?]/.test(url) && URL.canParse(url), 'must be an smtp:// or smtps:// URL')
    .optional(),
  REDRESS_MAIL_FROM: z
    .string()
    .refine((from) => addressIn(from) !== undefined, 'must be one mail address, such as "Desk <desk@example.org>"')
    .default('Redress <redress@localhost>'),
});

export type MailSettings = z.output<typeof mailSettings>;
