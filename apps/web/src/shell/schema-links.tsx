import { Text, TextInput } from '@mantine/core';
import { IconSearch, IconTable } from '@tabler/icons-react';
import { Fragment, useEffect, useState } from 'react';
import { useLocation } from 'wouter';
import { preferring, recentSchemas, rememberSchema } from '../lists/remembered.js';
import { pathOf, searchNamed, useSavedSearches } from '../lists/saved-searches.js';
import { paths } from '../paths.js';
import { useSchemas } from '../server/definitions.js';
import { usePageQuery } from '../ui/page-query.js';
import { numberText } from '../ui/wording.js';
import { SideHeading, SideLink } from './side-link.js';

const mostAtRest = 12;
const mostFound = 50;

/** The schemas, each with its saved searches. Of many, those last used are shown, and a filter finds the rest. */
export function SchemaLinks() {
  const { data: schemas = [] } = useSchemas();
  const { data: searches = [] } = useSavedSearches();
  const [[here], query] = [useLocation(), usePageQuery().params];
  const [filter, setFilter] = useState('');

  const open = schemas.find(({ name }) => `${here}/`.startsWith(`${decodeURI(paths.list(name))}/`))?.name;
  const openSearch = open === undefined ? undefined : searchNamed(searches, open, query);
  useEffect(() => {
    if (open !== undefined) rememberSchema(open);
  }, [open]);

  const wanted = filter.trim().toLowerCase();
  const found = schemas.filter(({ name }) => name.toLowerCase().includes(wanted));
  const preferred = [open ?? '', ...recentSchemas(), ...searches.map(({ schema }) => schema)];
  const kept = new Set(preferring(found, preferred).slice(0, wanted ? mostFound : mostAtRest));
  const rest = found.length - kept.size;

  return (
    <>
      {schemas.length > 0 && <SideHeading>Schemas</SideHeading>}
      {schemas.length > mostAtRest && (
        <TextInput
          size="xs"
          mb={4}
          aria-label="Find a schema"
          placeholder="Find a schema"
          leftSection={<IconSearch size={14} />}
          value={filter}
          onChange={({ currentTarget }) => setFilter(currentTarget.value)}
        />
      )}
      {found
        .filter((schema) => kept.has(schema))
        .map(({ name }) => (
          <Fragment key={name}>
            <SideLink to={paths.list(name)} label={name} icon={IconTable} current={name === open && !openSearch} />
            {searches
              .filter(({ schema }) => schema === name)
              .map((search) => (
                <SideLink
                  key={pathOf(search)}
                  to={pathOf(search)}
                  label={search.name}
                  current={search === openSearch}
                />
              ))}
          </Fragment>
        ))}
      {(rest > 0 || (wanted && found.length === 0)) && (
        <Text size="xs" c="dimmed" px={10} py={4}>
          {rest > 0 ? `${numberText(rest)} more, found by name` : 'No schema has such a name'}
        </Text>
      )}
    </>
  );
}
