import type { FormRights } from '@redress/access';
import { IconCopy, IconLink, IconPrinter, IconTrash } from '@tabler/icons-react';
import { paths } from '../paths.js';
import { confirmed } from '../ui/dialogs.js';
import { forgetUnsaved } from '../ui/leave-guard.js';
import { showDone } from '../ui/messages.js';
import type { FormCommand } from './form-menu.js';
import { goTo } from './windows/desktop.js';
import { isSecret } from './windows/drafts.js';
import type { EntryWindow } from './windows/entry-window.js';
import { handOver } from './windows/handover.js';
import { valuesWhere } from './windows/stored-values.js';

/** Diaries and stored files stay with their entry. Unsaved typing comes along. */
function copyToNew({ schema, state }: EntryWindow): void {
  const { base, edits } = state.get();
  const stored = valuesWhere(
    base,
    schema,
    (field) => !isSecret(field) && !['diary', 'attachment'].includes(field.type.kind),
  );
  const values = valuesWhere(new Map([...stored, ...edits]), schema, ({ option }) => option !== 'system');
  goTo(paths.submit(schema.name, { from: handOver({ values, isCopy: true }) }));
}

async function copyLink({ schema, entryId }: EntryWindow): Promise<void> {
  const link = location.origin + paths.entry(schema.name, entryId);
  try {
    await navigator.clipboard.writeText(link);
    showDone('The link is copied');
  } catch {
    // A page that is not served over TLS has no clipboard.
    prompt('Copy this link', link);
  }
}

async function remove(window: EntryWindow): Promise<void> {
  const { schema, entryId } = window;
  const text = `Its history and attachments go with it${schema.isRegular ? '' : ', in both schemas of the join'}. This cannot be undone.`;
  if (!(await confirmed({ title: `Delete ${entryId}?`, text, confirm: 'Delete', danger: true }))) return;
  if (!(await window.delete())) return;
  showDone(`${entryId} was deleted`);
  forgetUnsaved();
  goTo(paths.list(schema.name), { replace: true });
}

export const entryCommands = (window: EntryWindow, rights: FormRights): (FormCommand | false)[] => [
  rights.rights.fields.some(({ create }) => create.length > 0) && {
    label: 'Copy to new',
    icon: IconCopy,
    run: () => copyToNew(window),
  },
  { label: 'Copy link', icon: IconLink, run: () => copyLink(window) },
  { label: 'Print', icon: IconPrinter, run: () => print() },

  rights.canDelete &&
    window.mode === 'modify' &&
    !window.standing.get().gone && { label: 'Delete', icon: IconTrash, danger: true, run: () => remove(window) },
];
