import { Select, Stack, Title } from '@mantine/core';
import { coreFields, type SchemaDefinition } from '@redress/model';
import { IconLock, IconPlus } from '@tabler/icons-react';
import { useState } from 'react';
import { useLocation } from 'wouter';
import { maySubmit } from '../lists/may-submit.js';
import { preferring, recentSchemas } from '../lists/remembered.js';
import { useSavedSearches, type SavedSearch } from '../lists/saved-searches.js';
import { paths } from '../paths.js';
import { useSchemas } from '../server/definitions.js';
import { useIdentity } from '../session/session.js';
import { Page } from '../ui/page.js';
import { Empty, Loaded, Loading } from '../ui/states.js';
import { ActionCard } from './action-card.js';
import { FirstSteps } from './first-steps.js';
import classes from './home.module.css';
import { isBuiltIn, useOffered, type Offered } from './offered-schemas.js';
import { OwnEntries, useOwnEntries } from './own-entries.js';
import { SearchCounts } from './search-counts.js';

/** Each costs five calls, and an install can have hundreds. */
const mostSchemas = 8;

function Submitting({ offered, others }: { offered: readonly Offered[]; others: readonly string[] }) {
  const [, navigate] = useLocation();
  const schemas = offered.filter(({ schema, rights }) => maySubmit(schema, rights)).map(({ schema }) => schema);
  if (schemas.length + others.length === 0) return null;
  return (
    <section aria-label="Submit">
      <Title order={2} mb="xs">
        Submit
      </Title>
      <div className={classes.cards}>
        {schemas.map(({ name, definition }, at) => (
          <ActionCard key={name} to={paths.submit(name)} icon={IconPlus} title={`New ${name}`} main={at === 0}>
            {definition.helpText}
          </ActionCard>
        ))}
      </div>
      {others.length > 0 && (
        <Select
          mt="sm"
          maw={320}
          searchable
          limit={100}
          aria-label="Submit in another schema"
          placeholder="Another schema"
          data={others}
          onChange={(name) => name && navigate(paths.submit(name))}
        />
      )}
    </section>
  );
}

function Work({ offered, searches }: { offered: readonly Offered[]; searches: readonly SavedSearch[] }) {
  const assigned = useOwnEntries(coreFields.assignedTo, offered);
  const submitted = useOwnEntries(coreFields.submitter, offered);
  if (assigned.loading || submitted.loading) return <Loading />;
  const vacant = assigned.found.length === 0 ? 'What you submit shows here, with how it stands.' : undefined;
  return (
    <div className={classes.columns}>
      <Stack gap="lg" miw={0}>
        <OwnEntries title="Assigned to you" {...assigned} />
        <OwnEntries title="Submitted by you" vacant={vacant} {...submitted} />
      </Stack>
      <SearchCounts searches={searches} />
    </div>
  );
}

function Overview({ schemas, searches }: { schemas: readonly SchemaDefinition[]; searches: readonly SavedSearch[] }) {
  const { administrator } = useIdentity();
  const [recent] = useState(recentSchemas);
  const searched = searches.map(({ schema }) => schema);
  const own = schemas.filter(({ name }) => !isBuiltIn(name));
  // Recent use decides which are shown but not their order, so that a card stays where the hand expects it.
  const chosen = new Set(preferring(own, [...recent, ...searched]).slice(0, mostSchemas));
  const shown = preferring(own, searched).filter((schema) => chosen.has(schema));
  const offered = useOffered(shown.map(({ name }) => name));
  const others = own.filter((schema) => !chosen.has(schema)).map(({ name }) => name);

  if (!offered) return <Loading />;
  if (own.length === 0 && !administrator) {
    return (
      <Empty icon={IconLock} title="There is nothing for you here yet">
        An administrator can put you in a group that has access to a schema.
      </Empty>
    );
  }
  return (
    <Stack gap="xl">
      {administrator && <FirstSteps hasSchemas={own.length > 0} />}
      <Submitting offered={offered} others={others} />
      {own.length > 0 && <Work offered={offered} searches={searches} />}
    </Stack>
  );
}

export default function HomePage() {
  const [schemas, searches] = [useSchemas(), useSavedSearches()];
  return (
    <Page title="Home">
      <Loaded query={schemas}>
        {(all) => (searches.isFetched ? <Overview schemas={all} searches={searches.data ?? []} /> : <Loading />)}
      </Loaded>
    </Page>
  );
}
