import { Code, Table, Text } from '@mantine/core';
import { Copyable } from '../../ui/copyable.js';
import { Panel } from '../../ui/panel.js';

const mailboxes = [
  ['An IMAP mailbox', 'imaps://USER:PASSWORD@HOST/FOLDER'],
  ['A listener for SMTP, which takes mail for ARSystem', 'smtp://127.0.0.1:2525'],
  ['A Maildir', 'maildir:/var/mail/support'],
  ['An mbox', 'mbox:/var/mail/support'],
];

const settings = `export REDRESS_MAILBOX='imaps://desk%40example.org:PASSWORD@mail.example.org'
export REDRESS_SMTP_URL='smtp://mail.example.org'`;

export const MailSetup = () => (
  <Panel title="No mailbox is configured" description="With one, mail makes tickets, and replies add to their diaries.">
    <Text>
      Name a mailbox and a server for the answers, and start the install again. With the sample help desk, that is all
      it takes.
    </Text>
    <Copyable label="the settings" text={settings} />
    <Table aria-label="Kinds of mailbox" borderColor="var(--line)">
      <Table.Tbody>
        {mailboxes.map(([kind, url]) => (
          <Table.Tr key={kind}>
            <Table.Th scope="row" fw={400} pl={0}>
              {kind}
            </Table.Th>
            <Table.Td>
              <Code className="verbatim">{url}</Code>
            </Table.Td>
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
    <Text>
      For another schema, OAuth2 or the settings of <Code>armaild</Code>, give a file in{' '}
      <Code>REDRESS_MAIL_CONFIG</Code>. A gateway that runs alone finds the daemon by <Code>REDRESS_MAIL_SERVERS</Code>.{' '}
      <Code>docs/mail-in.md</Code> has the details.
    </Text>
  </Panel>
);
