import { calls } from '../../server/calls.js';
import { refresh, type RequestTo } from '../../server/queries.js';
import { confirmed } from '../../ui/dialogs.js';
import { showDone, showFailure, showMessages } from '../../ui/messages.js';
import { counted } from '../../ui/wording.js';

/** Asks first, as it can keep the database busy for long. */
export async function reindex(request: RequestTo<'reindexFullText'>, what: string): Promise<void> {
  const text = 'Every entry is read again, which takes a while if there are many. Searches and writes go on meanwhile.';
  if (!(await confirmed({ title: `Reindex ${what}?`, text, confirm: 'Reindex' }))) return;
  try {
    const { count, messages } = await calls.reindexFullText(request);
    showDone(`Reindexing ${counted(count, 'field')}.`);
    showMessages(messages);
    await refresh('getFullTextStatus');
  } catch (thrown) {
    showFailure(thrown);
  }
}
