import { Alert } from '@mantine/core';
import { coreFields, type EntryEvent } from '@redress/model';
import { IconAlertTriangle, IconRefresh } from '@tabler/icons-react';
import { Time } from '../ui/wording.js';
import { usePresentation } from './form/presentation.js';
import type { EntryStanding, EntryWindow } from './windows/entry-window.js';

const bookkeeping: readonly number[] = [coreFields.lastModifiedBy, coreFields.modifiedDate, coreFields.statusHistory];

const goneTitles = {
  deleted: 'This entry has been deleted',
  hidden: 'You can no longer see this entry',
  missing: 'This entry has been deleted, or you can no longer see it',
};

/** What has happened to the entry while it was open. */
export function EntryNews({ window, standing: { gone, news } }: { window: EntryWindow; standing: EntryStanding }) {
  const form = usePresentation();
  if (gone) {
    return (
      <Alert color="yellow" icon={<IconAlertTriangle size={18} />} title={goneTitles[gone]} py="xs">
        This is how it last was.
        {window.isChanged() && ' What you have typed is still here, and can be copied to a new entry.'}
      </Alert>
    );
  }

  const labelsOf = ({ changedFields }: EntryEvent) =>
    changedFields
      .flatMap((name) => window.schema.find(name) ?? [])
      .filter(({ id }) => form.shows(id) && !bookkeeping.includes(id))
      .map((field) => form.labelOf(field));
  const told = news.filter((event) => labelsOf(event).length > 0);
  return (
    told.length > 0 && (
      <Alert
        role="status"
        color="blue"
        icon={<IconRefresh size={18} />}
        py="xs"
        className="no-print"
        withCloseButton
        closeButtonLabel="Dismiss"
        onClose={() => window.forgetNews()}
      >
        {told.map((event) => (
          <div key={event.entry.version} className="verbatim">
            {event.user || 'Someone'} changed {new Intl.ListFormat('en').format(labelsOf(event))} ·{' '}
            <Time seconds={event.time} />
          </div>
        ))}
      </Alert>
    )
  );
}
