import { Button } from '@mantine/core';
import { FormRights } from '@redress/access';
import { quote, type Schema, type SchemaRights } from '@redress/model';
import { IconBookmarkOff, IconForms } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { useMemo } from 'react';
import { Link } from 'wouter';
import { linksQuery } from '../entries/windows/window-parts.js';
import { paths, usePathPart } from '../paths.js';
import { useSchema } from '../server/definitions.js';
import { refresh, useCall } from '../server/queries.js';
import { Page } from '../ui/page.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { EntryList } from './entry-list.js';
import { useListState } from './list-state.js';
import { useSavedSearches, type SavedSearch } from './saved-searches.js';

interface SchemaListProps {
  readonly schema: Schema;
  readonly access: SchemaRights;
  readonly searches: readonly SavedSearch[];
}

function SchemaList({ schema, access, searches }: SchemaListProps) {
  const rights = useMemo(() => new FormRights(access, schema), [access, schema]);
  const list = useListState(rights, searches);
  const leadingTo = (path: string, label: string) => (
    <Button component={Link} href={path}>
      {label}
    </Button>
  );

  if (schema.definition.shape.kind === 'displayOnly') {
    return (
      <Page title={schema.name}>
        <Empty
          icon={IconForms}
          title="This form keeps no entries"
          action={leadingTo(paths.submit(schema.name), 'Open the form')}
        >
          What you enter goes to its workflow, so there is nothing to search.
        </Empty>
      </Page>
    );
  }
  if (list.lost) {
    return (
      <Page title={schema.name}>
        <Empty
          icon={IconBookmarkOff}
          title={`You have no search ${quote(list.lost)}`}
          action={leadingTo(paths.list(schema.name), 'Show all entries')}
        >
          It has been deleted or renamed, or it is not shared with you.
        </Empty>
      </Page>
    );
  }
  return <EntryList list={list} />;
}

export default function ListPage() {
  const name = usePathPart('schema');
  const schema = useSchema(name);
  const access = useCall('getSchemaAccess', { schema: name }, { staleTime: 30_000 });
  const searches = useSavedSearches();
  const links = useQuery(linksQuery(name));
  if (schema.data && access.data && links.data && searches.isFetched) {
    return <SchemaList schema={schema.data} access={access.data.access} searches={searches.data ?? []} />;
  }

  const error = schema.error ?? access.error ?? links.error;
  return (
    <Page title={name} width="fill">
      {error ? <Failure error={error} onRetry={() => refresh()} /> : <Loading />}
    </Page>
  );
}
