import { delimiter, isAbsolute } from 'node:path';
import { z } from 'zod';

const positive = (most: number) =>
  z.coerce.number('must be a number').positive('must be above 0').max(most, `must be at most ${most}`);

export const secondsSetting = positive(86_400);

/** The environment variables of every service that runs programs. */
export const programSettings = z.object({
  REDRESS_PROGRAM_DIRS: z
    .string()
    .transform((text) => text.split(delimiter).filter(Boolean))
    .refine((folders) => folders.every(isAbsolute), `must be absolute paths, with "${delimiter}" between them`)
    .default([]),
  REDRESS_PROGRAM_SECONDS: secondsSetting.default(30),
  REDRESS_PROGRAMS_AT_ONCE: positive(1000).int('must be a whole number').default(8),
});

export type ProgramSettings = z.output<typeof programSettings>;
