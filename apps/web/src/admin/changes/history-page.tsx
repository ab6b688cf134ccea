import { Button, Group, Select } from '@mantine/core';
import type { DefinitionRef } from '@redress/model';
import { useQuery } from '@tanstack/react-query';
import { capitalised } from '../../ui/capitals.js';
import { Page } from '../../ui/page.js';
import { usePageQuery } from '../../ui/page-query.js';
import { definitionRefsQuery } from '../definition-refs.js';
import { editedKinds, itemKinds, nounOf } from './titles.js';
import { VersionList } from './version-list.js';

export default function HistoryPage() {
  const query = usePageQuery();
  const [kind, name] = [itemKinds.find((each) => each === query.text('kind')), query.text('name')];
  const only: DefinitionRef | undefined = kind && name ? { kind, name } : undefined;
  const existing = useQuery(definitionRefsQuery(kind ? [kind] : [])).data ?? [];
  const names = new Set([...existing.map((each) => each.name), name].filter(Boolean));
  const kinds = new Set([...editedKinds, ...(kind ? [kind] : [])]);

  return (
    <Page title="History" description="Every change to the definitions and settings, newest first.">
      <Group gap="xs">
        <Select
          aria-label="Kind of definition"
          placeholder="All definitions"
          w={170}
          data={Array.from(kinds, (value) => ({ value, label: capitalised(nounOf(value)) }))}
          value={kind ?? null}
          onChange={(value) => query.change({ kind: value ?? '', name: '', version: '' })}
        />
        {kind && (
          <>
            <Select
              key={kind}
              aria-label="Definition"
              placeholder={`Choose the ${nounOf(kind)}`}
              searchable
              limit={200}
              nothingFoundMessage="Nothing matches"
              flex="1 1 180px"
              maw={380}
              data={[...names]}
              value={name || null}
              onChange={(value) => query.change({ name: value ?? '', version: '' })}
            />
            <Button variant="subtle" onClick={() => query.change({ kind: '', name: '', version: '' })}>
              Show all
            </Button>
          </>
        )}
      </Group>
      <VersionList
        only={only}
        open={query.number('version')}
        onOpen={(version) => query.change({ version }, { replace: true })}
      />
    </Page>
  );
}
