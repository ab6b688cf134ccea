import { quote } from '@redress/model';
import { calls } from '../../server/calls.js';
import { confirmed } from '../../ui/dialogs.js';
import { showDone } from '../../ui/messages.js';
import { entries, runInDialog } from './bulk-dialog.js';
import { BulkRun } from './bulk-run.js';
import { snapshotOf, type Targets } from './targets.js';

/** Asks, and deletes. Resolves with whether anything was deleted. */
export async function deleteAll(targets: Targets): Promise<boolean> {
  const { name: schema, isRegular } = targets.rights.schema;
  const ids = await snapshotOf(targets);
  const what = isRegular ? 'with diaries, attachments and history' : 'and so will the entries that they join';
  const text = `The selected entries of ${quote(schema)} will be deleted, ${what}. This cannot be undone.`;
  const title = `Delete ${entries(ids.length)}?`;
  if (!(await confirmed({ title, text, confirm: `Delete ${entries(ids.length)}`, danger: true }))) return false;

  const run = new BulkRun(ids, (entryId) => calls.deleteEntry({ schema, entryId }));
  const done = await runInDialog(run, { title: 'Deleting entries', done: 'deleted', schema });
  if (done > 0) showDone(`Deleted ${entries(done)}.`);
  return done > 0;
}
