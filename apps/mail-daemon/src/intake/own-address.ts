import type { MailConfig } from '@redress/formats';
import { addressIn } from '@redress/mail';
import { cameBySmtp, type RawMessage } from '../mailboxes/mailbox.js';
import type { Heading } from '../messages/index.js';

/** The mailbox's address, if the configuration tells it. */
export const configuredAddress = ({ address, aliases }: MailConfig): string | undefined =>
  [address, ...aliases].map(addressIn).find(Boolean);

/** The address by which a message reached the mailbox, so that replies to our mail reach it too. */
export function ownAddress(config: MailConfig, { recipients }: Heading, raw: RawMessage): string | undefined {
  const names = [config.address, ...config.aliases].map((name) => name.toLowerCase());
  const isOurs = (recipient: string) => {
    const address = recipient.toLowerCase().replace(/\+[^@]*/, '');
    return names.includes(address) || names.includes(address.split('@')[0] ?? '');
  };
  // Otherwise the first can be anybody: the mailbox may have had only a copy.
  const firstIsOurs =
    cameBySmtp(raw) ||
    recipients.length === 1 ||
    /^(delivered-to|x-original-to):/im.test(
      raw.content
        .toString('latin1', 0, 16_384)
        .split(/\n\r?\n/, 1)
        .join(''),
    );
  return recipients.find(isOurs) ?? configuredAddress(config) ?? (firstIsOurs ? recipients[0] : undefined);
}
