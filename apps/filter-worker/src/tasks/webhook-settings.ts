import { secondsSetting } from '@redress/service-kit';
import { z } from 'zod';

export interface AllowedHost {
  /** As a URL spells it. With a leading dot, it stands for every name under that domain. */
  readonly name: string;
  /** Unset means any. */
  readonly port?: number;
}

function hostFrom(text: string): AllowedHost | undefined {
  const [, wildcard, host, port] = /^(\*\.)?(\[[\da-f:.]+\]|[^:/@?#*\\]+)(?::(\d{1,5}))?$/i.exec(text) ?? [];
  if (host === undefined || !URL.canParse(`http://${host}`)) return undefined;
  const name = (wildcard ? '.' : '') + new URL(`http://${host}`).hostname;
  return port === undefined ? { name } : { name, port: Number(port) };
}

export function isAllowed({ hostname, port, protocol }: URL, hosts: readonly AllowedHost[]): boolean {
  const actualPort = Number(port || (protocol === 'https:' ? 443 : 80));
  return hosts.some(
    ({ name, port: only = actualPort }) =>
      only === actualPort && (name.startsWith('.') ? hostname.endsWith(name) : hostname === name),
  );
}

const wordsIn = (text: string) => text.split(/[\s,]+/).filter(Boolean);
const secretPrefix = 'whsec_';
const keyFrom = (secret: string) =>
  secret.startsWith(secretPrefix) ? Buffer.from(secret.slice(secretPrefix.length), 'base64') : Buffer.from(secret);

export const webhookSettings = z.object({
  REDRESS_WEBHOOK_HOSTS: z
    .string()
    .refine((text) => wordsIn(text).every(hostFrom), 'must be HOST, HOST:PORT or *.DOMAIN, with commas between them')
    .transform((text) => wordsIn(text).flatMap((word) => hostFrom(word) ?? []))
    .default([]),
  REDRESS_WEBHOOK_SECRET: z
    .string()
    .transform(keyFrom)
    .refine((key) => key.length >= 16, 'must hold at least 16 bytes')
    .optional(),
  REDRESS_WEBHOOK_SECONDS: secondsSetting.default(15),
});

export type WebhookSettings = z.output<typeof webhookSettings>;
