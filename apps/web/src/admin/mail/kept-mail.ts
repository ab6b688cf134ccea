import type { MailChoice } from '@redress/model';
import { useMutation } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import { refresh } from '../../server/queries.js';
import { confirmed } from '../../ui/dialogs.js';
import { showDone, showFailure, showMessages } from '../../ui/messages.js';
import { counted } from '../../ui/wording.js';

const ifDiscarded = 'The content is dropped for good, and makes no more entries. The record of it stays.';

/** What can be done with kept messages. */
export function useKeptMail(onDone?: () => void) {
  const { mutate, isPending } = useMutation({
    async mutationFn({ deed, on }: { deed: 'retry' | 'discard'; on: MailChoice }) {
      const { count, messages } = await (deed === 'retry' ? calls.retryMails : calls.discardMails)(on);
      showDone(
        deed === 'retry' ? `Trying ${counted(count, 'message')} again.` : `Discarded ${counted(count, 'message')}.`,
      );
      showMessages(messages);
      onDone?.();
    },
    onError: showFailure,
    onSettled: () => refresh('listMails', 'listMailboxes', 'getMail'),
  });
  async function discard(on: MailChoice): Promise<void> {
    const title = `Discard ${on.allKept ? 'all kept messages' : counted(on.ids.length, 'message')}?`;
    if (await confirmed({ title, text: ifDiscarded, confirm: 'Discard', danger: true }))
      mutate({ deed: 'discard', on });
  }
  return { isPending, retry: (on: MailChoice) => mutate({ deed: 'retry', on }), discard };
}
