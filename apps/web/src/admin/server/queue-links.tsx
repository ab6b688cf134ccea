import { Anchor, Text } from '@mantine/core';
import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { paths } from '../../paths.js';
import { calls } from '../../server/calls.js';
import { TitleLink } from '../changes/titles.js';

/** A job has only the name of its workflow, which may be gone by now. */
async function kindOf(name: string): Promise<string> {
  const kinds = [
    ['filter', calls.getFilter],
    ['escalation', calls.getEscalation],
    ['guide', calls.getGuide],
  ] as const;
  for (const [kind, get] of kinds) {
    const [answer] = await Promise.allSettled([get({ name })]);
    if (answer.status === 'fulfilled') return kind;
  }
  return '';
}

export function WorkflowLink({ name }: { name: string }) {
  const { data = '' } = useQuery({
    queryKey: ['kindOfWorkflow', name],
    queryFn: () => kindOf(name),
    staleTime: 60_000,
  });
  return <TitleLink title={{ kind: data, name }} />;
}

export const EntryLink = ({ schema, entryId }: { schema: string; entryId: string | undefined }) =>
  entryId ? (
    <Anchor component={Link} inherit href={paths.entry(schema, entryId)}>
      {schema} {entryId}
    </Anchor>
  ) : (
    <Text span inherit>
      {schema}
    </Text>
  );
