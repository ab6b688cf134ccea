import { Anchor, Badge, Group, Stack, Text, TextInput, UnstyledButton } from '@mantine/core';
import { membersOf, type Field, type FieldRef, type Schema } from '@redress/model';
import { IconChevronDown, IconChevronRight, IconSearch } from '@tabler/icons-react';
import { useQuery } from '@tanstack/react-query';
import { Fragment, useMemo, useState } from 'react';
import { fetchSchema, useSchemas } from '../../server/definitions.js';
import { Refused } from '../../ui/messages.js';
import { Loaded } from '../../ui/states.js';
import { counted } from '../../ui/wording.js';
import { DefinitionLink } from '../definition-link.js';
import { InPortions } from '../../ui/in-portions.js';
import { kinds } from '../kinds.js';
import { useAllWorkflow } from './all-workflow.js';
import classes from './insight.module.css';
import { usesOf, ways, type Use } from './uses.js';

/** A table shows only in its own schema's fields, which cost a call for each schema. Past this many, the user decides. */
const schemasReadUnasked = 50;
const readAtOnce = 4;

function useOtherSchemas(name: string) {
  const [asked, setAsked] = useState(false);
  const all = (useSchemas(true).data ?? []).filter((other) => other.name !== name);
  const readsAll = asked || all.length <= schemasReadUnasked;
  const names = all.filter((other) => readsAll || membersOf(other).includes(name)).map((other) => other.name);
  const { data, error, isLoading } = useQuery({
    queryKey: ['getSchema', names, 'many'],
    async queryFn({ signal }) {
      const schemas: Schema[] = [];
      for (let at = 0; at < names.length && !signal.aborted; at += readAtOnce) {
        schemas.push(...(await Promise.all(names.slice(at, at + readAtOnce).map(fetchSchema))));
      }
      return schemas;
    },
  });
  return { others: data, error, isLoading, unread: all.length - names.length, readAll: () => setAsked(true) };
}

function User({ use: { kind, name, note, way } }: { use: Use }) {
  const { icon: Icon, noun } = kinds[kind];
  if (way === 'Lists') return <li>{note}</li>;
  return (
    <li className={classes.named}>
      <Icon size={15} role="img" aria-label={noun} />
      <span>
        <DefinitionLink kind={kind} name={name} />{' '}
        <Text span c="dimmed" size="xs">
          {note}
        </Text>
      </span>
    </li>
  );
}

const byWay = (uses: readonly Use[]) =>
  ways.map((way) => ({ way, some: uses.filter((use) => use.way === way) })).filter(({ some }) => some.length > 0);

function Uses({ uses }: { uses: readonly Use[] }) {
  if (uses.length === 0) return <Text c="dimmed">No workflow, menu, list, table or join uses this field.</Text>;
  return (
    <dl className={classes.uses}>
      {byWay(uses).map(({ way, some }) => (
        <Fragment key={way}>
          <dt>{way}</dt>
          <dd>
            <InPortions items={some} size={30}>
              {(shown) => (
                <ul>
                  {shown.map((use, at) => (
                    <User key={at} use={use} />
                  ))}
                </ul>
              )}
            </InPortions>
          </dd>
        </Fragment>
      ))}
    </dl>
  );
}

function FieldRow({ field, uses }: { field: Field; uses: readonly Use[] }) {
  const [open, setOpen] = useState(false);
  const Chevron = open ? IconChevronDown : IconChevronRight;
  return (
    <li>
      <UnstyledButton className={classes.fieldHead} aria-expanded={open} onClick={() => setOpen(!open)}>
        <Group component="span" gap={6} wrap="nowrap" fw={500} className="verbatim">
          <Chevron size={15} />
          {field.name}
        </Group>{' '}
        <Group component="span" gap={6}>
          {byWay(uses).map(({ way, some }) => (
            <Badge key={way} component="span" color={way === 'Set by' ? 'indigo' : 'gray'}>
              {way} {some.length}
            </Badge>
          ))}
          {uses.length === 0 && (
            <Text span c="dimmed" size="xs">
              Not used
            </Text>
          )}
        </Group>
      </UnstyledButton>
      {open && (
        <div className={classes.fieldBody}>
          <Uses uses={uses} />
        </div>
      )}
    </li>
  );
}

function AllFields({ schema, uses }: { schema: Schema; uses: ReadonlyMap<number, readonly Use[]> }) {
  const [search, setSearch] = useState('');
  const fields = schema.fields
    .filter(({ id, name }) => name.toLowerCase().includes(search.toLowerCase()) || String(id) === search)
    .sort((a, b) => a.name.localeCompare(b.name));
  return (
    <>
      <TextInput
        aria-label="Find a field"
        placeholder="Find a field"
        leftSection={<IconSearch size={16} />}
        maw={320}
        value={search}
        onChange={({ target }) => setSearch(target.value)}
      />
      {fields.length === 0 ? (
        <Text c="dimmed">No field matches.</Text>
      ) : (
        <InPortions items={fields}>
          {(shown) => (
            <ul className={classes.rows}>
              {shown.map((field) => (
                <FieldRow key={field.id} field={field} uses={uses.get(field.id) ?? []} />
              ))}
            </ul>
          )}
        </InPortions>
      )}
    </>
  );
}

/** What reads, sets or shows one field of a schema, or each of them. */
export function FieldUses({ schema, field }: { schema: Schema; field?: Field | FieldRef }) {
  const workflow = useAllWorkflow();
  const { others, error, isLoading, unread, readAll } = useOtherSchemas(schema.name);
  const data = useMemo(
    () => workflow.data && usesOf(schema, { ...workflow.data, others: others ?? [] }),
    [schema, workflow.data, others],
  );
  const id = typeof field === 'object' ? field.id : schema.find(field ?? '')?.id;

  return (
    <Loaded query={{ ...workflow, data }}>
      {(uses) => (
        <Stack gap="sm" aria-busy={isLoading}>
          {field === undefined ? <AllFields schema={schema} uses={uses} /> : <Uses uses={uses.get(id ?? 0) ?? []} />}
          <Refused error={error} />
          {isLoading && (
            <Text c="dimmed" size="xs">
              Looking for tables and joins in other schemas…
            </Text>
          )}
          {unread > 0 && (
            <Anchor component="button" type="button" size="xs" ta="start" onClick={readAll}>
              Also look for tables in {counted(unread, 'other schema')}
            </Anchor>
          )}
        </Stack>
      )}
    </Loaded>
  );
}
