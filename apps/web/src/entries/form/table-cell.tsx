import { ActionIcon, Anchor, Group, Table, Text } from '@mantine/core';
import type { Field } from '@redress/model';
import { IconArrowUpRight, IconRefresh } from '@tabler/icons-react';
import { useEffect, useId, type KeyboardEvent } from 'react';
import { Link } from 'wouter';
import { FieldLabel } from '../../fields/field-label.js';
import { ValueText } from '../../fields/value-text.js';
import { paths } from '../../paths.js';
import { messagesOf, showFailure } from '../../ui/messages.js';
import { useStore } from '../../ui/store.js';
import { goTo, queryText } from '../windows/desktop.js';
import { FocusFrame } from './focus-frame.js';
import classes from './form.module.css';
import { usePresentation } from './presentation.js';

const typingPause = 300;

const sourceOf = ({ type }: Field) => (type.kind === 'layout' ? type.column?.field : undefined) ?? 0;

/** A click selects a row. A double click or the return key opens its entry, unless a link runs on that. */
export function TableCell({ field, columns: ids }: { field: Field; columns: readonly number[] }) {
  const form = usePresentation();
  const { window, state, settings } = form;
  const { tables } = window;
  const { id } = field;
  const labelId = useId();
  const table = useStore(tables.state).get(id);
  const { source, rows = [], selected, status = 'loading' } = table ?? {};
  const columns = ids.map((column) => form.field(column));
  const label = form.labelOf(field);

  const search = settings.isPreview ? undefined : tables.searchOf(id);
  useEffect(() => {
    if (search === undefined) return undefined;
    const pause = setTimeout(() => void tables.follow(id), tables.state.get().has(id) ? typingPause : 0);
    return () => clearTimeout(pause);
  }, [tables, id, search]);

  function select(entryId: string) {
    tables.select(id, entryId);
    void window.fire('menuChoice', { field: id });
  }

  function open(entryId: string) {
    if (window.links.listensTo('return', { field: id })) void window.fire('return', { field: id });
    else if (source && window.mode !== 'dialog') goTo(paths.entry(source.name, entryId));
  }

  function press(event: KeyboardEvent<HTMLElement>, at: number) {
    const step = { ArrowDown: 1, ArrowUp: -1, Enter: 0 }[event.key];
    const row = step === undefined ? undefined : rows[at + step];
    if (!row || event.target !== event.currentTarget) return;
    event.preventDefault();
    if (step === 0) {
      open(row.id);
      return;
    }
    select(row.id);
    const next = event.currentTarget[step === 1 ? 'nextElementSibling' : 'previousElementSibling'];
    if (next instanceof HTMLElement) next.focus();
  }

  async function listAll(schema: string) {
    goTo(paths.list(schema, { q: await queryText(schema, tables.qualificationOf(id)) }));
  }

  function emptyText(): string {
    if (status === 'failed')
      return messagesOf(table?.error)
        .map(({ text }) => text)
        .join(' ');
    return status === 'loading' && !settings.isPreview ? 'Loading…' : 'No entries';
  }

  return (
    <FocusFrame window={window} field={id} isWanted={state.focus === id}>
      <Group justify="space-between" wrap="nowrap" align="flex-start">
        <FieldLabel id={labelId} tip={field.helpText}>
          {label}
        </FieldLabel>
        <ActionIcon
          size="sm"
          aria-label={`Refresh ${label}`}
          className="no-print"
          onClick={() => void tables.refresh(id)}
        >
          <IconRefresh size={14} />
        </ActionIcon>
      </Group>
      <div
        className={classes.table}
        aria-busy={status === 'loading' && !settings.isPreview}
        tabIndex={rows.length > 0 ? undefined : 0}
      >
        <Table role="grid" aria-labelledby={labelId} stickyHeader highlightOnHover verticalSpacing={6}>
          <Table.Thead>
            <Table.Tr>
              {columns.map((column) => (
                <Table.Th key={column.id}>{form.labelOf(column)}</Table.Th>
              ))}
              <Table.Th w={40} aria-label="Open" />
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {rows.map((row, at) => (
              <Table.Tr
                key={row.id}
                aria-selected={row.id === selected}
                tabIndex={row.id === selected ? 0 : -1}
                onClick={() => select(row.id)}
                onDoubleClick={() => open(row.id)}
                onKeyDown={(event) => press(event, at)}
              >
                {columns.map((column) => (
                  <Table.Td key={column.id}>
                    <ValueText value={row.values.get(`${sourceOf(column)}`)} field={source?.find(sourceOf(column))} />
                  </Table.Td>
                ))}
                <Table.Td py={0}>
                  {source && (
                    <ActionIcon
                      component={Link}
                      href={paths.entry(source.name, row.id)}
                      size="sm"
                      display="flex"
                      tabIndex={-1}
                      aria-label={`Open ${row.id}`}
                    >
                      <IconArrowUpRight size={16} />
                    </ActionIcon>
                  )}
                </Table.Td>
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
        {rows.length === 0 && (
          <Text c={status === 'failed' ? 'red' : 'dimmed'} p="sm" ta="center">
            {emptyText()}
          </Text>
        )}
      </div>
      {table?.more && source && (
        <Anchor component="button" size="xs" mt={4} onClick={() => void listAll(source.name).catch(showFailure)}>
          List all matches
        </Anchor>
      )}
    </FocusFrame>
  );
}
