import { Button, Checkbox } from '@mantine/core';
import { useCallbackRef, useMediaQuery } from '@mantine/hooks';
import { labelOf } from '@redress/forms';
import { messageNumbers, Refusal, type Message, type Qualification, type Schema, type SortKey } from '@redress/model';
import { IconInbox, IconRefresh, IconSearch } from '@tabler/icons-react';
import {
  useEffect,
  useEffectEvent,
  useId,
  useImperativeHandle,
  useLayoutEffect,
  useMemo,
  useRef,
  useState,
  type KeyboardEvent,
  type ReactNode,
  type Ref,
} from 'react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { messagesOf } from '../ui/messages.js';
import { Empty, Failure, Loading } from '../ui/states.js';
import { titleOf, widthOf } from './columns.js';
import { indexOf, rowAt, type PagesState } from './entry-pages.js';
import classes from './entry-table.module.css';
import { useLivePages } from './live-pages.js';
import { useRowWindow } from './row-window.js';
import { allEntries, isSelected, noEntries, sizeOf, withSelected, type Selection } from './selection.js';
import { TableHead, type HeadActions } from './table-head.js';
import { TableRow } from './table-row.js';
import { hasWeights, weightColumn } from './weight.js';

export interface EntryTableHandle {
  focus(): void;
  reload(): void;
}

interface EntryTableProps extends HeadActions {
  readonly schema: Schema;
  readonly qualification?: Qualification | string;
  /** Field ids. */
  readonly columns: readonly number[];
  /** For a full-text search: its order while `sort` is empty. The weight is then a column. */
  readonly orderByWeight?: readonly SortKey[];
  /** Unset goes to the entry's page. */
  readonly onOpen?: (entryId: string) => void;
  /** With both, rows can be selected. */
  readonly selection?: Selection;
  readonly onSelect?: (selection: Selection) => void;
  readonly onTotal?: (total: number | undefined) => void;
  readonly onWarnings?: (warnings: readonly Message[] | undefined) => void;
  /** Shown when nothing matches. */
  readonly empty?: ReactNode;
  /** Unset fills what is left of a flex column. */
  readonly height?: number | string;
  readonly ref?: Ref<EntryTableHandle>;
}

const heights = { header: 36, row: 38, card: 84 };

/** Where the list of each schema was left, for coming back from an entry. */
const leftAt = new Map<string, { readonly search: string; readonly position: number; readonly cursor: number }>();

const isWithin = (target: EventTarget, selector: string) =>
  target instanceof Element && target.closest(selector) !== null;

function Vacancy({ state, empty, retry }: { state: PagesState; empty: ReactNode; retry: () => unknown }) {
  const { error, total, loading } = state;
  if (total) return null;
  if (loading) return <Loading />;
  if (!error) return empty ?? <Empty icon={IconInbox} title="No entries" />;
  if (!(error instanceof Refusal) || error.number !== messageNumbers.unqualifiedSearch) {
    return <Failure error={error} onRetry={retry} />;
  }
  return (
    <Empty icon={IconSearch} title="Search to see entries">
      This server does not list a whole schema. Say what you are looking for.
    </Empty>
  );
}

/** The matches of a search, however many, kept current. On a phone each row is a card. */
export function EntryTable(props: EntryTableProps) {
  const { schema, columns, orderByWeight, selection, onSelect, onTotal, onWarnings } = props;
  const sort = props.sort.length > 0 ? props.sort : (orderByWeight ?? props.sort);
  const qualification = props.qualification || undefined;
  const [id, [, navigate]] = [useId(), useLocation()];
  const cards = useMediaQuery('(max-width: 47.99em)', false, { getInitialValueInEffect: false });
  const scroller = useRef<HTMLDivElement>(null);
  const pointedAt = useRef(false);
  const [held, setHeld] = useState(false);

  const columnsKey = columns.join();
  const own = useMemo(() => columnsKey.split(',').flatMap((it) => schema.find(it) ?? []), [schema, columnsKey]);
  const asked = [...own, ...(orderByWeight ? [weightColumn] : [])].map((it) => it.id).sort();
  const listing = { schema: schema.name, qualification, sort, fields: asked };
  const [state, pages] = useLivePages(schema, listing, () => pointedAt.current);
  const total = state.total ?? 0;
  const showsWeight = orderByWeight !== undefined && hasWeights(state);
  const fields = useMemo(() => (showsWeight ? [...own, weightColumn] : own), [own, showsWeight]);

  const search = JSON.stringify([schema.name, qualification, sort]);
  const [start] = useState(() => (leftAt.get(schema.name)?.search === search ? leftAt.get(schema.name) : undefined));
  const [cursor, setCursor] = useState(start?.cursor ?? -1);
  const rowHeight = cards ? heights.card : heights.row;
  const headerHeight = cards ? 0 : heights.header;
  const view = useRowWindow(scroller, { count: total, rowHeight, headerHeight, startAt: start?.position ?? 0 });
  const { first, end, position } = view;

  useEffect(() => pages.show(first, end - 1), [pages, first, end]);
  useEffect(() => onTotal?.(state.total), [onTotal, state.total]);
  useEffect(() => onWarnings?.(state.warnings), [onWarnings, state.warnings]);
  useEffect(() => void leftAt.set(schema.name, { search, position, cursor }), [schema.name, search, position, cursor]);

  // When entries come or go above them, the rows on the screen stay where they are, and the cursor on its entry.
  const shown = useRef({ state, search });
  const keepPlace = useEffectEvent(() => {
    const before = shown.current;
    shown.current = { state, search };
    if (before.search !== search) {
      view.scrollTo(0);
      setCursor(-1);
    } else if (before.state !== state && !before.state.loading) {
      const top = Math.floor(position);
      const movedBy = (indexOf(state, rowAt(before.state, top)?.id) ?? top) - top;
      if (movedBy !== 0 && position > 0) view.scrollTo(position + movedBy);
      setCursor(Math.min(indexOf(state, rowAt(before.state, cursor)?.id) ?? cursor, total - 1));
    }
  });
  useLayoutEffect(() => keepPlace(), [state, search]);
  useEffect(() => {
    if (start && start.cursor >= 0) scroller.current?.focus();
  }, [start]);

  const reload = () => void pages.reload();
  const focus = () => scroller.current?.focus();
  useImperativeHandle(props.ref, () => ({ focus, reload }));

  const open = useCallbackRef((index: number) => {
    const entryId = rowAt(state, index)?.id;
    if (entryId === undefined) return;
    leftAt.set(schema.name, { search, position, cursor: index });
    if (props.onOpen) props.onOpen(entryId);
    else navigate(paths.entry(schema.name, entryId));
  });

  const toggle = useCallbackRef((index: number, range: boolean) => {
    const row = rowAt(state, index);
    if (!row || !selection) return;
    const from = range && cursor >= 0 ? cursor : index;
    const indexes = Array.from({ length: Math.abs(index - from) + 1 }, (_, at) => Math.min(from, index) + at);
    const ids = indexes.flatMap((at) => rowAt(state, at)?.id ?? []);
    // A range is all or nothing: one that reaches past the pages in memory would have gaps that nobody sees.
    onSelect?.(withSelected(selection, ids.length === indexes.length ? ids : [row.id], !isSelected(selection, row.id)));
    setCursor(index);
  });

  function goTo(index: number) {
    const next = Math.max(0, Math.min(index, total - 1));
    setCursor(next);
    view.reveal(next);
  }

  function onKeyDown(event: KeyboardEvent) {
    const isOwn = event.target === scroller.current || isWithin(event.target, '[role=rowgroup]');
    if (!isOwn || event.altKey) return;
    const step = (rows: number) => () => goTo(cursor < first || cursor >= end ? Math.ceil(position) : cursor + rows);
    const plain: Partial<Record<string, () => void>> = {
      ...{ ArrowDown: step(1), j: step(1), ArrowUp: step(-1), k: step(-1) },
      ...{ PageDown: step(view.rowsInView - 1), PageUp: step(1 - view.rowsInView) },
      ...{ Home: () => goTo(0), End: () => goTo(total - 1), Enter: () => open(cursor) },
      ...(selection && { ' ': () => toggle(cursor, false) }),
      ...(selection && sizeOf(selection, total) > 0 && { Escape: () => onSelect?.(noEntries) }),
    };
    const selectsAll = event.key === 'a' && onSelect ? () => onSelect(allEntries) : undefined;
    const action = event.ctrlKey || event.metaKey ? selectsAll : plain[event.key];
    if (!action) return;
    event.preventDefault();
    event.stopPropagation();
    focus();
    action();
  }

  function point(at: boolean) {
    pointedAt.current = at;
    setHeld(pointedAt.current);
  }

  const title = titleOf(fields);
  const widths = fields.map((field) => widthOf(field, labelOf(field), field === title));
  const tracks = widths.map(({ least, share }) => (share > 0 ? `minmax(${least}px, ${share}fr)` : `${least}px`));
  const variables = {
    '--columns': [...(selection ? ['40px'] : []), ...tracks].join(' '),
    '--least-width': `${widths.reduce((sum, { least }) => sum + least, selection ? 40 : 0)}px`,
    '--row-height': `${rowHeight}px`,
    '--header-height': `${headerHeight}px`,
  };
  const selected = selection ? sizeOf(selection, total) : 0;
  const selectAll = selection && (
    <div role="columnheader" className={classes.check}>
      <Checkbox
        size="xs"
        radius="sm"
        aria-label="Select all matches"
        checked={selected > 0 && selected >= total}
        indeterminate={selected > 0 && selected < total}
        onChange={() => onSelect?.(selected > 0 ? noEntries : allEntries)}
      />
    </div>
  );
  const indexes = Array.from({ length: Math.max(0, Math.min(end, total) - first) }, (_, at) => first + at);

  return (
    <div
      className={classes.frame}
      style={{ ...variables, height: props.height }}
      data-cards={cards || undefined}
      onPointerMove={({ target }) => point(isWithin(target, '[role=rowgroup], [role=status] > button'))}
      onPointerLeave={() => point(false)}
    >
      <div
        ref={scroller}
        role="grid"
        tabIndex={0}
        aria-label={`Entries of ${schema.name}`}
        aria-rowcount={total + 1}
        aria-multiselectable={selection && true}
        aria-activedescendant={indexes.includes(cursor) ? `${id}-${cursor}` : undefined}
        aria-busy={state.loading}
        className={classes.scroller}
        onScroll={view.onScroll}
        onKeyDown={onKeyDown}
      >
        {!cards && (
          <TableHead
            {...props}
            fields={fields}
            schemaSort={showsWeight ? orderByWeight.slice(0, 1) : schema.definition.sort}
            selectAll={selectAll}
          />
        )}
        <div role="rowgroup" className={classes.body} style={{ height: view.height }}>
          <div className={classes.rows} style={{ top: view.offset }}>
            {indexes.map((index) => {
              const row = rowAt(state, index);
              return (
                <TableRow
                  key={index}
                  id={`${id}-${index}`}
                  {...{ schema: schema.name, index, row, fields, title }}
                  current={index === cursor}
                  selected={selection && row && isSelected(selection, row.id)}
                  onOpen={open}
                  onToggle={toggle}
                />
              );
            })}
          </div>
        </div>
      </div>
      <div className={classes.vacancy}>
        <Vacancy state={state} empty={props.empty} retry={reload} />
      </div>
      <div className={classes.notice} role="status">
        {total > 0 && (state.error || (state.outdated && held)) ? (
          <Button
            size="xs"
            radius="xl"
            color={state.error ? 'red' : undefined}
            leftSection={<IconRefresh size={14} />}
            onClick={reload}
          >
            {state.error ? `${messagesOf(state.error)[0]?.text ?? ''} Try again` : 'The list has changed. Update it'}
          </Button>
        ) : null}
      </div>
    </div>
  );
}
