import { Anchor, Badge, Box, Group, Table, Text } from '@mantine/core';
import type { MailboxState, MailboxStatus } from '@redress/model';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { Frame, Rows } from '../../ui/frame.js';
import { counted, numberText, timeText } from '../../ui/wording.js';

const looks: Record<MailboxState, { label: string; color: string; meaning?: string }> = {
  working: { label: 'Working', color: 'green' },
  failing: { label: 'Failing', color: 'red', meaning: 'Its mail waits.' },
  unattended: { label: 'Unattended', color: 'yellow', meaning: 'No daemon is reading it.' },
};

function MailboxRow({ name, state, reason, readTime, mailTime, mailCount, keptCount }: MailboxStatus) {
  const { label, color, meaning } = looks[state];
  return (
    <Table.Tr>
      <Table.Td>
        <Group gap="4px 16px" align="start">
          <Badge color={color} w={92} mt={1}>
            {label}
          </Badge>
          <Box flex="3 1 220px" className="verbatim">
            <Text fw={500}>{name}</Text>
            {meaning && <Text>{[reason, meaning].filter(Boolean).join(' ')}</Text>}
            <Text size="xs" c="dimmed">
              {readTime === undefined ? 'Never read yet' : `Last read on ${timeText(readTime)}`}
            </Text>
          </Box>
          <Box flex="1 1 220px">
            <Text>
              {counted(mailCount, 'message')}
              {keptCount > 0 && (
                <>
                  {', '}
                  <Anchor
                    component={Link}
                    underline="always"
                    href={paths.admin('mail', { show: 'kept', mailbox: name })}
                  >
                    {numberText(keptCount)} kept
                  </Anchor>
                </>
              )}
            </Text>
            <Text size="xs" c="dimmed">
              {mailTime !== undefined && `The latest came on ${timeText(mailTime)}`}
            </Text>
          </Box>
        </Group>
      </Table.Td>
    </Table.Tr>
  );
}

export const MailboxList = ({ mailboxes }: { mailboxes: readonly MailboxStatus[] }) => (
  <Frame title="Mailboxes">
    {mailboxes.length === 0 ? (
      <Text c="dimmed" p="md">
        The daemon has not opened a mailbox yet.
      </Text>
    ) : (
      <Rows label="Mailboxes">
        {mailboxes.map((mailbox) => (
          <MailboxRow key={mailbox.name} {...mailbox} />
        ))}
      </Rows>
    )}
  </Frame>
);
