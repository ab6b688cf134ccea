import { Anchor, Button, Group, Pagination, Stack, Table, Text, TextInput, UnstyledButton } from '@mantine/core';
import type { Described } from '@redress/model';
import { IconArrowDown, IconArrowUp, IconSearch } from '@tabler/icons-react';
import { useRef, type ReactNode } from 'react';
import { Link } from 'wouter';
import { useCommands } from '../shell/commands.js';
import { usePageQuery } from '../ui/page-query.js';
import { Empty } from '../ui/states.js';
import { counted, Time } from '../ui/wording.js';
import classes from './definition-list.module.css';
import { useDefinitionRows } from './definition-rows.js';

export interface DefinitionColumn<Item> {
  readonly title: string;
  /** What the column is sorted and searched by. */
  readonly value: (item: Item) => string | number;
  /** Unset shows the value. */
  readonly cell?: (item: Item) => ReactNode;
}

interface DefinitionListProps<Item> {
  readonly items: readonly Item[];
  /** One of them, such as `active link`. */
  readonly noun: string;
  readonly href: (item: Item) => string;
  /** Those between the name and the last change. A phone shows only the first. */
  readonly columns?: readonly DefinitionColumn<Item>[];
  /** The title of the column that sorts the list at first. Unset means the name. */
  readonly sortedBy?: string;
  /** A menu or buttons at the end of an item's row. */
  readonly actions?: (item: Item) => ReactNode;
  /** Inputs beside the search box, by which the caller narrows `items`. */
  readonly filters?: ReactNode;
  /** Shown when there are no items. */
  readonly empty: ReactNode;
}

const lastChange: DefinitionColumn<Described> = {
  title: 'Changed',
  value: ({ modifiedTime }) => modifiedTime,
  cell: ({ modifiedTime, lastChangedBy }) => (
    <Text c="dimmed">
      <Time seconds={modifiedTime} /> by {lastChangedBy}
    </Text>
  ),
};

/** Definitions of any kind. The search, the order and the page are in the URL, as `find`, `sort` and `page`. */
export function DefinitionList<Item extends Described>(props: DefinitionListProps<Item>) {
  const { items, noun, href, actions, filters, empty } = props;
  const query = usePageQuery();
  const box = useRef<HTMLInputElement>(null);
  useCommands([{ label: `Search the ${noun}s`, icon: IconSearch, keys: '/', run: () => box.current?.focus() }]);

  const put = (part: string, value: string) => query.change({ page: '', [part]: value }, { replace: true });

  const name: DefinitionColumn<Item> = {
    title: 'Name',
    value: (item) => item.name,
    cell: (item) => (
      <Anchor component={Link} href={href(item)} fw={500} className="verbatim">
        {item.name}
      </Anchor>
    ),
  };
  const columns: DefinitionColumn<Item>[] = [name, ...(props.columns ?? []), lastChange];

  const [find, sort] = [query.text('find'), query.text('sort') || (props.sortedBy ?? '')];
  const descending = sort.startsWith('-');
  const sorted = columns.find(({ title }) => title === sort.slice(Number(descending))) ?? name;
  const { shown, count, page, pages } = useDefinitionRows(items, columns, {
    find,
    sortedBy: sorted.title,
    descending,
    page: query.number('page') ?? 1,
  });
  const Arrow = descending ? IconArrowDown : IconArrowUp;

  if (items.length === 0 && !filters) return empty;
  return (
    <Stack gap="sm">
      <Group gap="xs">
        <TextInput
          ref={box}
          type="search"
          aria-label={`Search the ${noun}s`}
          placeholder="Search"
          leftSection={<IconSearch size={16} />}
          className={classes.search}
          value={find}
          onChange={({ target }) => put('find', target.value)}
        />
        {filters}
        <Text c="dimmed" ml="auto" role="status">
          {counted(count, noun)}
        </Text>
      </Group>
      {items.length === 0 && empty}
      {items.length > 0 && count === 0 && (
        <Empty
          icon={IconSearch}
          title={`No ${noun} matches`}
          action={
            <Button variant="default" onClick={() => put('find', '')}>
              Clear the search
            </Button>
          }
        />
      )}
      {count > 0 && (
        <Table highlightOnHover className={classes.table}>
          <Table.Thead>
            <Table.Tr>
              {columns.map(({ title }) => (
                <Table.Th
                  key={title}
                  aria-sort={title === sorted.title ? (descending ? 'descending' : 'ascending') : undefined}
                >
                  <UnstyledButton
                    className={classes.heading}
                    onClick={() => put('sort', title === sorted.title && !descending ? `-${title}` : title)}
                  >
                    {title}
                    {title === sorted.title && <Arrow size={14} />}
                  </UnstyledButton>
                </Table.Th>
              ))}
              {actions && <Table.Td className={classes.actions} />}
            </Table.Tr>
          </Table.Thead>
          <Table.Tbody>
            {shown.map((item) => (
              <Table.Tr key={item.name}>
                {columns.map(({ title, value, cell = value }) => (
                  <Table.Td key={title}>{cell(item)}</Table.Td>
                ))}
                {actions && <Table.Td className={classes.actions}>{actions(item)}</Table.Td>}
              </Table.Tr>
            ))}
          </Table.Tbody>
        </Table>
      )}
      {pages > 1 && (
        <Pagination
          size="sm"
          withControls={false}
          total={pages}
          value={page}
          onChange={(next) => put('page', String(next))}
        />
      )}
    </Stack>
  );
}
