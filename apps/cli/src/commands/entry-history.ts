import { nouns, type FieldRef } from '@redress/model';
import { loadLayout, withClient, type AccessOptions } from './client-command.js';

export const history = (schema: string, entryId: string, options: AccessOptions & { fields?: FieldRef[] }) =>
  withClient(options, async ({ calls }) => {
    const { allPages, plainRevision } = await import('@redress/client');
    const revisions = await allPages(
      (pageToken) => calls.getEntryHistory({ schema, entryId, fields: options.fields ?? [], pageToken }),
      (page) => page.revisions,
    );
    return {
      data: { revisions: revisions.map(plainRevision), messages: revisions.messages },
      async lines() {
        const { table, timeText, valueText } = await loadLayout();
        const rows = revisions.flatMap(({ version, time, user, operation, changes }) => {
          const write = [String(version), timeText(time), user, operation];
          if (changes.length === 0) return [write];
          return changes.map(({ field, before, after, setBy }, index) => [
            ...(index === 0 ? write : write.map(() => '')),
            field,
            valueText(before),
            valueText(after),
            setBy ? `${nouns[setBy.kind]} ${setBy.name}` : '',
          ]);
        });
        const byWorkflow = revisions.some(({ changes }) => changes.some(({ setBy }) => setBy));
        return table(
          ['Version', 'Time', 'User', 'Operation', 'Field', 'Before', 'After', byWorkflow ? 'Set by' : ''],
          rows,
        );
      },
    };
  });
