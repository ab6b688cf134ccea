import { z } from 'zod';
import { storeSettings } from '../store-settings.js';

/** The environment variables of every service that runs administrators' SQL, beside those of the store. */
export const sqlSettings = z.object({
  REDRESS_SQL_URL: storeSettings.shape.REDRESS_DATABASE_URL.optional(),
  REDRESS_SQL_SECONDS: z.coerce
    .number('must be a number')
    .positive('must be above 0')
    .max(86_400, 'must be at most 86400')
    .default(10),
});

export type SqlSettings = z.output<typeof sqlSettings>;
