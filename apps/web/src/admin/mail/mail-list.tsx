import { Anchor, Box, Button, Group, Table, Text } from '@mantine/core';
import type { Mail, MailChoice, MailOutcome } from '@redress/model';
import { IconMail, IconRefresh, IconTrash } from '@tabler/icons-react';
import { useState } from 'react';
import { useCall } from '../../server/queries.js';
import { Frame, Rows } from '../../ui/frame.js';
import { usePageTokens, usualPageSize } from '../../ui/paging.js';
import { ChoiceBox, withMembers, type Choice } from '../../ui/row-choice.js';
import { Empty, Loaded } from '../../ui/states.js';
import { counted, Time } from '../../ui/wording.js';
import { refetchInterval } from '../optional-daemons.js';
import { useKeptMail } from './kept-mail.js';
import { MailFate, OutcomeBadge } from './mail-fate.js';
import { senderOf, subjectOf } from './wording.js';

interface MailRowProps {
  readonly mail: Mail;
  /** Unset leaves out the column of ticks. */
  readonly choice?: Choice<number>;
  readonly onOpen: () => void;
}

const MailRow = ({ mail, choice, onOpen }: MailRowProps) => (
  <Table.Tr style={{ verticalAlign: 'top' }}>
    {choice && (
      <Table.Td pr={0} pt={11}>
        {mail.outcome === 'kept' && <ChoiceBox label={`Choose ${subjectOf(mail)}`} choice={choice} keys={[mail.id]} />}
      </Table.Td>
    )}
    <Table.Td>
      <Group gap="4px 16px" align="start">
        <OutcomeBadge mail={mail} />
        <Box flex="1 1 260px" className="verbatim">
          <Anchor component="button" ta="start" fw={500} lineClamp={2} className="verbatim" onClick={onOpen}>
            {subjectOf(mail)}
          </Anchor>
          <Text size="xs" c="dimmed">
            {senderOf(mail)} · <Time seconds={mail.receiveTime} />
          </Text>
        </Box>
        <Box flex="1 1 260px">
          <MailFate mail={mail} lineClamp={3} />
        </Box>
      </Group>
    </Table.Td>
  </Table.Tr>
);

interface MailListProps {
  readonly filter: { readonly outcome?: MailOutcome; readonly mailbox?: string };
  /** Whether "all kept" would reach no message that the filter hides. */
  readonly coversAllKept: boolean;
  readonly onOpen: (id: number) => void;
}

export function MailList({ filter, coversAllKept, onOpen }: MailListProps) {
  const { pageToken, pagerTo } = usePageTokens();
  const listed = useCall('listMails', { ...filter, pageSize: usualPageSize, pageToken }, { refetchInterval });
  const keptIds = (listed.data?.mails ?? []).filter(({ outcome }) => outcome === 'kept').map(({ id }) => id);

  const [ticked, setTicked] = useState<ReadonlySet<number>>(new Set());
  const choice: Choice<number> = {
    has: (id) => ticked.has(id),
    set: (keys, chosen) => setTicked(withMembers(ticked, keys, chosen)),
  };
  const { isPending, retry, discard } = useKeptMail(() => setTicked(new Set()));
  // Ticked messages that leave the page must not widen the buttons to all.
  const allKept = ticked.size === 0 && coversAllKept;
  const ids = keptIds.filter((id) => ticked.size === 0 || ticked.has(id));
  const chosen: MailChoice = allKept ? { ids: [], allKept } : { ids };
  const which = allKept ? 'all kept' : counted(ids.length, 'message');

  const button = { variant: 'default', size: 'xs', disabled: isPending || ids.length === 0 };
  const actions = keptIds.length > 0 && (
    <Group gap="xs">
      {ticked.size > 0 && (
        <Button variant="subtle" size="xs" onClick={() => setTicked(new Set())}>
          Choose none
        </Button>
      )}
      <Button {...button} leftSection={<IconTrash size={14} />} onClick={() => void discard(chosen)}>
        Discard {which}
      </Button>
      <Button {...button} leftSection={<IconRefresh size={14} />} onClick={() => retry(chosen)}>
        Retry {which}
      </Button>
    </Group>
  );
  const head = (
    <>
      {keptIds.length > 0 && (
        <Table.Th w={1} pr={0}>
          <ChoiceBox label="Choose all kept on this page" choice={choice} keys={keptIds} />
        </Table.Th>
      )}
      <Table.Th>Newest first</Table.Th>
    </>
  );
  return (
    <Loaded query={listed}>
      {({ mails, nextPageToken }) => (
        <>
          <Frame title="Messages" actions={actions}>
            {mails.length === 0 ? (
              <Empty icon={IconMail} title={filter.outcome ? 'There is no such message' : 'No mail has come yet'}>
                Each message is listed here with what became of it. One that cannot be read or is refused is kept.
              </Empty>
            ) : (
              <Rows label="Messages" head={head}>
                {mails.map((mail) => (
                  <MailRow
                    key={mail.id}
                    mail={mail}
                    choice={keptIds.length > 0 ? choice : undefined}
                    onOpen={() => onOpen(mail.id)}
                  />
                ))}
              </Rows>
            )}
          </Frame>
          {pagerTo(nextPageToken)}
        </>
      )}
    </Loaded>
  );
}
