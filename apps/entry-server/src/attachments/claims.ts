import { error, type Message } from '@redress/model';
import { findUpload, type Work } from '@redress/store';
import type { Change } from '@redress/workflow';

/**
 * Puts the server's own record in the place of each attachment that a caller gave, before any filter sees it. It must
 * be their own upload, or the file that the field already holds. Only its name is theirs to choose.
 */
export async function claimAttachments(work: Work, change: Change): Promise<Message[]> {
  const { schema } = change;
  const faults: Message[] = [];
  for (const [fieldId, given] of [...change.sent]) {
    if (given?.type !== 'attachment') continue;
    const field = schema.field(fieldId);
    const held = change.storedValue(fieldId);
    const known =
      held?.type === 'attachment' && held.contentId === given.contentId
        ? held
        : await findUpload(work, change.user, given.contentId);
    if (known) {
      change.set(field, { ...known, name: given.name || known.name });
    } else {
      const text = `The file for ${schema.mention(field)} is not an upload of yours, or has expired. Upload it again.`;
      faults.push(error('noSuchUpload', text, schema.subject(field)));
    }
  }
  return faults;
}
