import { readFileSync } from 'node:fs';
import { callerLocale } from '@redress/client';
import { defaultMailConfig, readMailConfig, type MailConfig } from '@redress/formats';
import { checkLocale } from '@redress/language';
import { mailSettings } from '@redress/mail';
import { Refusal, type Locale } from '@redress/model';
import { serviceUserSettings, type Logger } from '@redress/service-kit';
import { storeSettings } from '@redress/store';
import { z } from 'zod';

const shortestPoll = 5;
const longestPoll = 86_400;

const text = z.string().optional();
const count = z
  .string()
  .regex(/^\d{1,9}$/, 'must be a whole number')
  .transform(Number);

export const mailDaemonSettings = storeSettings.extend({
  ...serviceUserSettings.shape,
  ...mailSettings.shape,
  REDRESS_MAILBOX: text,
  REDRESS_MAIL_CONFIG: text,
  REDRESS_MAIL_ADDRESS: text,
  REDRESS_MAIL_POLL_SECONDS: count.optional(),
  REDRESS_MAIL_INTERVALS: count.optional(),
  REDRESS_MAIL_KEEP_DAYS: count.refine((days) => days >= 1 && days <= 36_500, 'must be from 1 to 36500').default(90),
  MAIL: text,
  ARDATE: text,
  LC_ALL: text,
  LC_TIME: text,
  LANG: text,
});

export type MailDaemonSettings = z.output<typeof mailDaemonSettings>;

function readFile(file: string, logger: Logger): MailConfig {
  const { config, messages } = readMailConfig(readFileSync(file), file);
  for (const message of messages) logger.warn(message.text);
  return config;
}

/** The configuration file, with what the environment overrides. It holds secrets. */
export class Setup {
  readonly config: MailConfig;
  readonly locale: Locale;

  constructor(
    readonly settings: MailDaemonSettings,
    logger: Logger,
  ) {
    const { REDRESS_MAIL_CONFIG: file, REDRESS_MAIL_POLL_SECONDS: seconds } = settings;
    const config = file === undefined ? defaultMailConfig : readFile(file, logger);
    this.config = {
      ...config,
      mailbox: settings.REDRESS_MAILBOX ?? config.mailbox,
      address: settings.REDRESS_MAIL_ADDRESS ?? config.address,
      pollSeconds: Math.min(Math.max(seconds ?? config.pollSeconds, shortestPoll), longestPoll),
    };
    this.locale = callerLocale(settings);
    const fault = checkLocale(this.locale);
    if (fault) throw new Refusal([fault]);
  }
}
