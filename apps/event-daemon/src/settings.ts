import { portSetting, serviceUserSettings, type CommonSettings } from '@redress/service-kit';
import { storeSettings } from '@redress/store';
import { z } from 'zod';
import { usersSetting } from './snmp/users.js';

const given = z.object({
  ...storeSettings.shape,
  ...serviceUserSettings.shape,
  REDRESS_EVENT_HOST: z.union([z.ipv4(), z.ipv6()], 'must be an IP address').default('127.0.0.1'),
  REDRESS_EVENT_USER: z.string().default('Events'),
  REDRESS_EVENT_PASSWORD: z.string().optional(),
  REDRESS_EVENT_BACKLOG: z
    .string()
    .regex(/^[1-9]\d{0,8}$/, 'must be a whole number, at least 1')
    .transform(Number)
    .default(100_000),
  REDRESS_SNMP_PORT: portSetting.optional(),
  REDRESS_SNMP_COMMUNITIES: z
    .string()
    .transform((text) => text.split(',').flatMap((community) => community.trim() || []))
    .default([]),
  REDRESS_SNMP_USERS: usersSetting.default([]),
  REDRESS_SNMP_ENGINE_ID: z
    .string()
    .regex(/^(0x)?([\da-f]{2}){5,32}$/i, 'must be 5 to 32 bytes in hex')
    .transform((text) => text.toLowerCase().replace('0x', ''))
    .optional(),
  REDRESS_ALERTS_PORT: portSetting.optional(),
  REDRESS_ALERTS_TOKEN: z.string().min(16, 'must have at least 16 characters').optional(),
  REDRESS_ALERTS_BASIC: z
    .string()
    .regex(/^[^:]+:.{8,}$/, 'must be NAME:PASSWORD, with a password of at least 8 characters')
    .optional(),
});

export type EventSettings = z.output<typeof given>;

export const eventSettings = given
  .refine((it) => it.REDRESS_SNMP_PORT !== undefined || it.REDRESS_ALERTS_PORT !== undefined, {
    path: ['REDRESS_SNMP_PORT'],
    error: 'is not set, and neither is REDRESS_ALERTS_PORT',
  })
  .refine((it) => it.REDRESS_SNMP_PORT === undefined || it.REDRESS_SNMP_COMMUNITIES[0] || it.REDRESS_SNMP_USERS[0], {
    path: ['REDRESS_SNMP_PORT'],
    error: 'needs REDRESS_SNMP_COMMUNITIES or REDRESS_SNMP_USERS, since there is no default community',
  })
  .refine((it) => it.REDRESS_ALERTS_PORT === undefined || it.REDRESS_ALERTS_TOKEN || it.REDRESS_ALERTS_BASIC, {
    path: ['REDRESS_ALERTS_PORT'],
    error: 'needs REDRESS_ALERTS_TOKEN or REDRESS_ALERTS_BASIC',
  });

/** Ask for it in a constructor, to read the settings. */
export class Setup {
  constructor(readonly settings: EventSettings & CommonSettings) {}
}
