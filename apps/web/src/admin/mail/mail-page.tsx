import { Group, Select } from '@mantine/core';
import { mailOutcomes, type MailboxStatus } from '@redress/model';
import { Refused } from '../../ui/messages.js';
import { usePageQuery } from '../../ui/page-query.js';
import { Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { useMailboxes } from '../optional-daemons.js';
import { MailDrawer } from './mail-drawer.js';
import { MailList } from './mail-list.js';
import { MailSetup } from './mail-setup.js';
import { MailboxList } from './mailbox-list.js';
import { outcomes } from './wording.js';

function Messages({ mailboxes }: { mailboxes: readonly MailboxStatus[] }) {
  const query = usePageQuery();
  const outcome = mailOutcomes.find((each) => each === query.text('show'));
  const mailbox = query.text('mailbox') || undefined;
  const names = mailboxes.map(({ name }) => name);
  const narrow = { flex: '1 1 150px', clearable: true };
  return (
    <>
      <Group gap="xs">
        <Select
          {...narrow}
          maw={220}
          aria-label="Only this outcome"
          placeholder="Any outcome"
          data={Object.entries(outcomes).map(([value, { label }]) => ({ value, label }))}
          value={outcome ?? null}
          onChange={(show) => query.change({ show: show ?? '' })}
        />
        {(names.length > 1 || mailbox) && (
          <Select
            {...narrow}
            maw={360}
            aria-label="Only this mailbox"
            placeholder="Any mailbox"
            data={[...new Set(mailbox ? [...names, mailbox] : names)]}
            value={mailbox ?? null}
            onChange={(chosen) => query.change({ mailbox: chosen ?? '' })}
          />
        )}
      </Group>
      <MailList
        key={`${outcome} ${mailbox}`}
        filter={{ outcome, mailbox }}
        coversAllKept={!mailbox || names.every((name) => name === mailbox)}
        onOpen={(id) => query.change({ message: id })}
      />
      <MailDrawer id={query.number('message')} onClose={() => query.change({ message: '' }, { replace: true })} />
    </>
  );
}

export default function MailPage() {
  const query = useMailboxes();
  return (
    <Page title="Mail" description="The mail that came in, and what became of it.">
      <Loaded query={query}>
        {(status) =>
          status ? (
            <>
              <Refused error={query.error} />
              <MailboxList mailboxes={status.mailboxes} />
              <Messages mailboxes={status.mailboxes} />
            </>
          ) : (
            <MailSetup />
          )
        }
      </Loaded>
    </Page>
  );
}
