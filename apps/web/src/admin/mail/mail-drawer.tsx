import { Anchor, Button, Code, Drawer, Group, Stack, Text, Title } from '@mantine/core';
import type { Mail, MailContent } from '@redress/model';
import { IconPaperclip, IconRefresh, IconTrash } from '@tabler/icons-react';
import { bytesText } from '../../fields/value-text.js';
import { calls } from '../../server/calls.js';
import { useCall } from '../../server/queries.js';
import { download, fileNameOf } from '../../ui/download.js';
import { showFailure } from '../../ui/messages.js';
import { Loaded } from '../../ui/states.js';
import { Time } from '../../ui/wording.js';
import { refetchInterval } from '../optional-daemons.js';
import { useKeptMail } from './kept-mail.js';
import { MailFate, OutcomeBadge } from './mail-fate.js';
import { senderOf, subjectOf } from './wording.js';

async function saveAttachment(id: number, index: number): Promise<void> {
  const { name, content } = await calls.getMailAttachment({ id, index });
  download(fileNameOf(name), [new Uint8Array(content)]);
}

const Content = ({ id, text, attachments }: MailContent & { id: number }) => (
  <>
    <Code block p="sm" className="verbatim" role="group" aria-label="Content">
      {text || 'It has no text.'}
    </Code>
    {attachments.map(({ name, size }, at) => (
      <Group key={at} gap={6} wrap="nowrap">
        <IconPaperclip size={16} />
        <Anchor
          component="button"
          ta="start"
          className="verbatim"
          onClick={() => void saveAttachment(id, at).catch(showFailure)}
        >
          {name} ({bytesText(size)})
        </Anchor>
      </Group>
    ))}
    <Text size="xs" c="dimmed">
      It is shown as plain text, without its passwords.
    </Text>
  </>
);

function Details({ mail, content }: { mail: Mail; content?: MailContent }) {
  const { isPending, retry, discard } = useKeptMail();
  const choice = { ids: [mail.id] };
  return (
    <Stack gap="sm">
      <div className="verbatim">
        <Title order={3} fz="lg">
          {subjectOf(mail)}
        </Title>
        <Text>{senderOf(mail)}</Text>
        <Text size="xs" c="dimmed">
          <Time seconds={mail.receiveTime} /> · {bytesText(mail.size)} · {mail.mailbox}
        </Text>
      </div>
      <Stack gap={6} role="status">
        <OutcomeBadge mail={mail} />
        <MailFate mail={mail} />
      </Stack>
      {mail.outcome === 'kept' && (
        <Group gap="xs">
          <Button disabled={isPending} leftSection={<IconRefresh size={16} />} onClick={() => retry(choice)}>
            Retry
          </Button>
          <Button
            variant="default"
            disabled={isPending}
            leftSection={<IconTrash size={16} />}
            onClick={() => void discard(choice)}
          >
            Discard
          </Button>
        </Group>
      )}
      {content && <Content id={mail.id} {...content} />}
    </Stack>
  );
}

function Opened({ id }: { id: number }) {
  const query = useCall('getMail', { id }, { refetchInterval });
  return <Loaded query={query}>{({ mail, content }) => <Details mail={mail} content={content} />}</Loaded>;
}

/** Closed while `id` is unset. */
export const MailDrawer = ({ id, onClose }: { id: number | undefined; onClose: () => void }) => (
  <Drawer title="Message" position="right" size={680} opened={id !== undefined} onClose={onClose}>
    {id !== undefined && <Opened id={id} />}
  </Drawer>
);
