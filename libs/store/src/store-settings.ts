import { z } from 'zod';

/** The environment variables of every service that uses the database. */
export const storeSettings = z.object({
  REDRESS_DATABASE_URL: z.string().regex(/^postgres(ql)?:\/\//, 'must be a postgres:// URL'),
  REDRESS_CLUSTER_SECRET: z.string().min(16, 'must have at least 16 characters'),
});

export type StoreSettings = z.infer<typeof storeSettings>;
