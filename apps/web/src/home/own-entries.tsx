import { Anchor, Group } from '@mantine/core';
import { choicesOf, coreFields, numberIn, textIn, type Entry, type Schema } from '@redress/model';
import { useQueries } from '@tanstack/react-query';
import { Link } from 'wouter';
import { ValueText } from '../fields/value-text.js';
import { paths } from '../paths.js';
import { callQuery } from '../server/queries.js';
import { Refused } from '../ui/messages.js';
import { numberText, timeText } from '../ui/wording.js';
import { HomeLine, HomeList } from './home-list.js';
import { refetchInterval, type Offered } from './offered-schemas.js';

const { assignedTo, status, shortDescription, modifiedDate } = coreFields;
const mostShown = 8;

/** A schema does not say which of its statuses are ends, but their names mostly do. */
const ended = /^(closed|resolved|fixed|done|completed?|cancell?ed|rejected|retired|archived)$/i;

type Role = typeof assignedTo | typeof coreFields.submitter;

function nameOf(schema: Schema, id: number): string {
  const { name } = schema.field(id);
  return `'${schema.find(name)?.id === id ? name.replaceAll("'", "''") : id}'`;
}

function searchFor(role: Role, { schema, rights }: Offered) {
  const sees = (id: number) => rights.fields.some(({ fieldId, view }) => fieldId === id && view.length > 0);
  if (!schema.isRegular || !sees(role)) return [];
  const ends = role === assignedTo && sees(status) ? choicesOf(schema.find(status)) : [];
  const qualification = [
    `${nameOf(schema, role)} = $USER$`,
    ...ends.filter(({ label }) => ended.test(label)).map(({ label }) => `${nameOf(schema, status)} != "${label}"`),
  ].join(' AND ');
  const request = {
    schema: schema.name,
    qualification,
    sort: [{ field: sees(modifiedDate) ? modifiedDate : coreFields.entryId, descending: true }],
    projection: { fields: [shortDescription, status, modifiedDate].filter(sees), keyById: true },
    pageSize: mostShown,
    count: true,
  };
  return [{ schema, request }];
}

/** The entries on which the user has a role, in all these schemas. The last changed come first. */
export function useOwnEntries(role: Role, offered: readonly Offered[]) {
  const searches = offered.flatMap((each) => searchFor(role, each));
  const results = useQueries({
    queries: searches.map(({ request }) => ({ ...callQuery('listEntries', request), refetchInterval })),
  });
  const found = searches.map((search, at) => ({ ...search, entries: [], total: 0, ...results[at]?.data }));
  return {
    found: found.filter(({ entries }) => entries.length > 0),
    loading: results.some(({ isFetched }) => !isFetched),
    error: results.find(({ error }) => error)?.error,
  };
}

const changedAt = ({ values }: Entry) => numberIn(values.get(String(modifiedDate)));

interface OwnEntriesProps extends ReturnType<typeof useOwnEntries> {
  readonly title: string;
  readonly vacant?: string;
}

export function OwnEntries({ title, vacant, found, error }: OwnEntriesProps) {
  if (error && found.length === 0) return <Refused error={error} />;
  if (found.length === 0 && !vacant) return null;
  const latest = found
    .flatMap(({ schema, entries }) => entries.map((entry) => ({ schema, entry })))
    .sort((a, b) => (changedAt(b.entry) ?? 0) - (changedAt(a.entry) ?? 0))
    .slice(0, mostShown);

  const footer = found.length > 0 && (
    <Group gap="4px 16px" mt={6} px={2}>
      {found.map(({ schema: { name }, request, total }) => (
        <Anchor key={name} component={Link} href={paths.list(name, { q: request.qualification })} size="xs">
          All in {name} ({numberText(total)})
        </Anchor>
      ))}
    </Group>
  );
  return (
    <HomeList title={title} vacant={vacant} footer={footer}>
      {latest.map(({ schema, entry }) => {
        const [to, time] = [paths.entry(schema.name, entry.id), changedAt(entry)];
        const details = [entry.id, found.length > 1 && schema.name, time !== undefined && `changed ${timeText(time)}`];
        return (
          <HomeLine
            key={to}
            to={to}
            label={textIn(entry.values.get(String(shortDescription))) || entry.id}
            detail={details.filter(Boolean).join(' · ')}
            after={<ValueText value={entry.values.get(String(status))} field={schema.find(status)} />}
          />
        );
      })}
    </HomeList>
  );
}
