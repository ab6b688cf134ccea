import { isAbsolute } from 'node:path';
import { z } from 'zod';

export const portSetting = z
  .string()
  .refine((text) => /^\d+$/.test(text) && Number(text) <= 65535, 'must be a port, from 0 to 65535')
  .transform(Number);

const isAddress = (text: string) => {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d{1,5})$/i.exec(text)?.[1]);
  return port > 0 && port <= 65535;
};

export const addressSetting = z.string().refine(isAddress, 'must be HOST:PORT');

/** Where the replicas of a service are. */
export const addressesSetting = z
  .string()
  .transform((text) => text.split(',').map((address) => address.trim()))
  .refine((list) => list.every(isAddress), 'must be one or more HOST:PORT, separated by commas');

const logLevels = ['debug', 'info', 'warn', 'error', 'silent'] as const;

const folderSetting = z.string().refine(isAbsolute, 'must be an absolute path');

const commonSettings = z.object({
  REDRESS_HOST: z.string().default('127.0.0.1'),
  REDRESS_GRPC_PORT: portSetting.default(8009),
  REDRESS_METRICS_PORT: portSetting.optional(),
  REDRESS_LOG_LEVEL: z.enum(logLevels).default('info'),
  REDRESS_LOG_DIR: folderSetting.optional(),
  REDRESS_MESSAGE_DIR: folderSetting.optional(),
  REDRESS_CLUSTER_SECRET: z.string().optional(),
});

export type CommonSettings = z.output<typeof commonSettings>;

function complaintAbout(issue: z.core.$ZodRawIssue): string | undefined {
  if (issue.input === undefined) return 'is not set';
  return issue.code === 'invalid_value' ? `must be one of ${issue.values.map(String).join(', ')}` : undefined;
}

/** An empty variable counts as unset. The error lists every fault, and no value, since one may be a secret. */
export function readSettings<Own>(own: z.ZodType<Own>, environment: NodeJS.ProcessEnv): CommonSettings & Own {
  const given = Object.fromEntries(Object.entries(environment).filter(([, value]) => value !== ''));
  const read = z.intersection(commonSettings, own).safeParse(given, { error: complaintAbout });
  if (read.success) return read.data;
  const faults = read.error.issues.map(({ path, message }) => `${String(path[0] ?? 'The whole')}: ${message}`);
  throw new Error(`Its settings are wrong. ${[...new Set(faults)].join('; ')}.`);
}
