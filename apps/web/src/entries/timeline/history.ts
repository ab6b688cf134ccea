import type { Revision } from '@redress/model';
import { queryOptions } from '@tanstack/react-query';
import { calls } from '../../server/calls.js';
import type { AnswerTo } from '../../server/queries.js';

type Pages = readonly AnswerTo<'getEntryHistory'>[];

const revisionsIn = (pages: Pages): Revision[] => pages.flatMap(({ revisions }) => revisions);

/** All revisions of an entry. They are only ever added to, so a refresh starts at the last page. */
export const historyQuery = (schema: string, entryId: string) =>
  queryOptions({
    queryKey: ['getEntryHistory', { schema, entryId }, 'all'],
    gcTime: 0,
    async queryFn({ client, queryKey, signal }): Promise<Pages> {
      const pages = client.getQueryData<Pages>(queryKey)?.slice(0, -1) ?? [];
      do {
        const pageToken = pages.at(-1)?.nextPageToken;
        pages.push(await calls.getEntryHistory({ schema, entryId, fields: [], pageSize: 200, pageToken }, { signal }));
      } while (pages.at(-1)?.nextPageToken);
      return pages;
    },
    select: revisionsIn,
  });
