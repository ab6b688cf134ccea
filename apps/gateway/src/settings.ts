import { addressesSetting as addresses, portSetting } from '@redress/service-kit';
import { z } from 'zod';

export const gatewaySettings = z.object({
  REDRESS_HTTP_PORT: portSetting.default(8008),
  REDRESS_PUBLIC_URL: z.url({ protocol: /^https?$/ }).optional(),
  REDRESS_ENTRY_SERVERS: addresses,
  REDRESS_LIST_SERVERS: addresses.optional(),
  REDRESS_ADMIN_SERVERS: addresses,
  REDRESS_WORKER_SERVERS: addresses.optional(),
  REDRESS_NOTIFICATION_SERVERS: addresses.optional(),
  REDRESS_ESCALATION_SERVERS: addresses.optional(),
  REDRESS_FULLTEXT_SERVERS: addresses.optional(),
  REDRESS_DSO_SERVERS: addresses.optional(),
  REDRESS_MAIL_SERVERS: addresses.optional(),
  REDRESS_EVENT_SERVERS: addresses.optional(),
});

export type GatewaySettings = z.output<typeof gatewaySettings>;
