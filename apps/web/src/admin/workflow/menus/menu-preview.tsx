import { Button, Group, Text, TextInput } from '@mantine/core';
import { useDebouncedValue } from '@mantine/hooks';
import { fieldsInText, operandsOf } from '@redress/language';
import { character, type MenuItem } from '@redress/model';
import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { callQuery } from '../../../server/queries.js';
import { MessageList, Refused } from '../../../ui/messages.js';
import { SchemaPicker } from '../../../ui/pickers.js';
import { useSchema } from '../../../server/definitions.js';
import { Inputs } from '../editing/clause.js';
import { InPortions } from '../../../ui/in-portions.js';
import classes from './menus.module.css';
import type { WrittenSource } from './source-inputs.js';

function Submenu({ item }: { item: Extract<MenuItem, { kind: 'submenu' }> }) {
  const [open, setOpen] = useState(false);
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary className="verbatim">{item.label}</summary>
      {open && <Items items={item.items} />}
    </details>
  );
}

const Items = ({ items }: { items: readonly MenuItem[] }) => (
  <InPortions items={items}>
    {(shown) => (
      <ul>
        {shown.map((item, at) => (
          <li key={at} className="verbatim">
            {item.kind === 'submenu' ? <Submenu item={item} /> : item.label}
            {item.kind === 'value' && item.value !== item.label && (
              <Text span c="dimmed" size="xs" ml="xs">
                {item.value}
              </Text>
            )}
          </li>
        ))}
      </ul>
    )}
  </InPortions>
);

function isComplete(source: WrittenSource): boolean {
  const isLabelled = (item: MenuItem): boolean =>
    item.label !== '' && (item.kind === 'value' || item.items.every(isLabelled));
  switch (source.kind) {
    case 'list':
      return source.items.length > 0 && source.items.every(isLabelled);
    case 'query':
    case 'peerQuery':
      return source.schema !== '' && source.valueField !== '';
    case 'sql':
      return source.sql.trim() !== '';
    case 'file':
      return source.file.trim() !== '';
  }
}

/** The fields of the entry in which the menu opens, on which its items depend. */
function fieldsRead(source: WrittenSource): number[] {
  if (source.kind === 'sql') return fieldsInText(source.sql);
  if (source.kind !== 'query' && source.kind !== 'peerQuery') return [];
  if (typeof source.qualification === 'string') return fieldsInText(source.qualification);
  const operands = [...operandsOf(source.qualification)];
  return [...new Set(operands.flatMap((it) => (it.kind === 'field' && it.source === 'current' ? it.fieldId : [])))];
}

const pause = 400;

/** The items that the server gives for a source as it stands, saved or not. */
export function MenuPreview({ source: typed }: { source: WrittenSource }) {
  const [host, setHost] = useState<string>();
  const [samples, setSamples] = useState<ReadonlyMap<number, string>>(new Map());
  const [[source], [settled]] = [useDebouncedValue(typed, pause), useDebouncedValue(samples, pause)];
  const { data: schema } = useSchema(host ?? '');
  const ids = fieldsRead(source);
  const given = host ? [...settled].filter(([id, text]) => text !== '' && ids.includes(id)) : [];
  const values = new Map(given.map(([id, text]) => [String(id), character(text)]));
  // A statement that is half typed can be slow, or do what its author never meant, so it runs only on request.
  const [agreed, setAgreed] = useState<string>();
  const waits = source.kind === 'sql' && source.sql !== agreed;
  const enabled = isComplete(source) && !waits;
  const { data, error, isFetching, refetch } = useQuery({
    ...callQuery('expandMenu', { source, schema: host, values }),
    enabled,
    gcTime: 0,
    refetchOnWindowFocus: false,
    placeholderData: keepPreviousData,
  });

  return (
    <>
      {ids.length > 0 && (
        <Inputs>
          <SchemaPicker label="Try it in an entry of" placeholder="Choose a schema" value={host} onChange={setHost} />
          {schema &&
            ids.map((id) => (
              <TextInput
                key={id}
                label={`With this in ${schema.find(id)?.name ?? `field ${id}`}`}
                value={samples.get(id) ?? ''}
                onChange={({ target }) => setSamples(new Map(samples).set(id, target.value))}
              />
            ))}
        </Inputs>
      )}
      {typed.kind === 'sql' && (
        <Group>
          <Button
            variant="default"
            size="xs"
            disabled={!isComplete(typed)}
            onClick={() => (typed.sql === agreed ? void refetch() : setAgreed(typed.sql))}
          >
            Run the query
          </Button>
        </Group>
      )}
      {enabled && (error ? <Refused error={error} /> : <MessageList messages={data?.messages ?? []} />)}
      {!(enabled && error) && (
        <div
          className={classes.preview}
          role="group"
          aria-label="Items of the menu"
          aria-busy={isFetching}
          tabIndex={0}
        >
          {enabled && data && data.items.length > 0 ? (
            <Items items={data.items} />
          ) : (
            <Text c="dimmed">
              {enabled && data
                ? 'The menu has no items.'
                : `The items show here once ${waits ? 'the query is run' : 'the menu is filled in'}.`}
            </Text>
          )}
        </div>
      )}
    </>
  );
}
