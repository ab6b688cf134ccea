import { Badge, Text } from '@mantine/core';
import type { Mail } from '@redress/model';
import { EntryLink } from '../server/queue-links.js';
import { outcomes, replyText } from './wording.js';

export const OutcomeBadge = ({ mail: { outcome } }: { mail: Mail }) => (
  <Badge color={outcomes[outcome].color} w={92} mt={1}>
    {outcomes[outcome].label}
  </Badge>
);

/** The entries that a message led to, why it did not, and whether it was answered. */
export const MailFate = ({ mail, lineClamp }: { mail: Mail; lineClamp?: number }) => (
  <div className="verbatim">
    {mail.entries.slice(0, lineClamp).map((entry, at) => (
      <Text key={at}>
        <EntryLink {...entry} />
      </Text>
    ))}
    {lineClamp && mail.entries.length > lineClamp && <Text>and {mail.entries.length - lineClamp} more</Text>}
    <Text lineClamp={lineClamp}>{mail.reason}</Text>
    <Text size="xs" c={mail.reply === 'failed' ? 'var(--mantine-color-error)' : 'dimmed'}>
      {replyText(mail)}
    </Text>
  </div>
);
