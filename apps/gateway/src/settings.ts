import { portSetting } from '@redress/service-kit';
import { z } from 'zod';

const isAddress = (text: string) => {
  const port = Number(/^(?:[\w.-]+|\[[\da-f:.]+\]):(\d{1,5})$/i.exec(text)?.[1]);
  return port > 0 && port <= 65535;
};

const addresses = z
  .string()
  .transform((text) => text.split(',').map((address) => address.trim()))
  .refine((list) => list.every(isAddress), 'must be one or more HOST:PORT, separated by commas');

export const gatewaySettings = z.object({
  REDRESS_HTTP_PORT: portSetting.default(8008),
  REDRESS_ENTRY_SERVERS: addresses,
  REDRESS_LIST_SERVERS: addresses.optional(),
  REDRESS_ADMIN_SERVERS: addresses,
});

export type GatewaySettings = z.output<typeof gatewaySettings>;
