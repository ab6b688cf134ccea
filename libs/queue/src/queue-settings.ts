import { z } from 'zod';

const countSetting = (most: number) =>
  z
    .string()
    .refine((text) => /^[1-9]\d*$/.test(text) && Number(text) <= most, `must be a whole number from 1 to ${most}`)
    .transform(Number);

/** The environment variables of every service that uses a queue: `storeSettings.extend(queueSettings.shape)`. */
export const queueSettings = z.object({
  REDRESS_REDIS_URL: z
    .string()
    .refine((url) => /^rediss?:\/\//.test(url) && URL.canParse(url), 'must be a redis:// or rediss:// URL')
    .optional(),
  REDRESS_REDIS_PREFIX: z.string().default('redress'),
  REDRESS_JOB_ATTEMPTS: countSetting(1000).default(15),
  REDRESS_JOB_BACKOFF_MS: countSetting(3_600_000).default(1000),
});

export type QueueSettings = z.output<typeof queueSettings>;
