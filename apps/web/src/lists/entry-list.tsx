import { Badge, Button, Group, Text } from '@mantine/core';
import type { Field, Message } from '@redress/model';
import { IconAlertCircle, IconEdit, IconInbox, IconList, IconSearchOff, IconTrash } from '@tabler/icons-react';
import { useRef, useState } from 'react';
import { paths } from '../paths.js';
import { useCommands } from '../shell/commands.js';
import { MessageList, showFailure } from '../ui/messages.js';
import { Page } from '../ui/page.js';
import { Empty } from '../ui/states.js';
import { counted, numberText } from '../ui/wording.js';
import { Arrangement } from './arrangement.js';
import { changeableFields, type Targets } from './bulk/targets.js';
import { ChoiceFilter } from './choice-filter.js';
import { CriteriaPills } from './criteria-pills.js';
import { noCriteria } from './criteria.js';
import { EntryTable, type EntryTableHandle } from './entry-table.js';
import { ListActions } from './list-actions.js';
import classes from './list-page.module.css';
import type { ListState } from './list-state.js';
import { SavedSearchMenu } from './saved-search-menu.js';
import { SearchForm } from './search-form.js';
import { allEntries, noEntries, sizeOf, type Selection } from './selection.js';

function NoMatches({ list }: { list: ListState }) {
  if (!list.qualification) return <Empty icon={IconInbox} title="There are no entries yet" />;
  if (list.saved && !list.edited) return <Empty icon={IconInbox} title="Nothing here at the moment" />;
  const clear = (
    <Button variant="default" onClick={() => list.change({ criteria: noCriteria })}>
      Clear the search
    </Button>
  );
  return <Empty icon={IconSearchOff} title="No entry matches" action={clear} />;
}

/** The list page, once its schema is known. */
export function EntryList({ list }: { list: ListState }) {
  const { schema, rights, saved, criteria, qualification, change } = list;
  const table = useRef<EntryTableHandle>(null);
  const [total, setTotal] = useState<number>();
  const [warnings, setWarnings] = useState<readonly Message[]>();
  const [selection, setSelection] = useState(noEntries);
  const [selectedIn, setSelectedIn] = useState(qualification);
  if (selectedIn !== qualification) {
    setSelectedIn(qualification);
    setSelection(noEntries);
  }
  const selected = sizeOf(selection, total ?? 0);
  const mayModify = changeableFields(rights).length > 0;
  const reload = () => table.current?.reload();

  async function inBulk(load: () => Promise<(targets: Targets) => Promise<boolean>>, chosen: Selection) {
    if (qualification === undefined) return;
    const act = await load();
    if (!(await act({ rights, qualification, selection: chosen, count: sizeOf(chosen, total ?? 0) }))) return;
    setSelection(noEntries);
    reload();
  }
  const modify = (chosen: Selection) =>
    void inBulk(async () => (await import('./bulk/modify-all.js')).modifyAll, chosen).catch(showFailure);
  const remove = () =>
    void inBulk(async () => (await import('./bulk/delete-all.js')).deleteAll, selection).catch(showFailure);

  useCommands([
    { label: 'Go to the rows', icon: IconList, keys: 'J', run: () => table.current?.focus() },
    selected > 0 && mayModify && { label: 'Modify selected', icon: IconEdit, keys: 'M', run: () => modify(selection) },
    selected > 0 && rights.canDelete && { label: 'Delete selected', icon: IconTrash, run: remove },
  ]);

  const filterFor = (field: Field) =>
    field.type.kind === 'selection' && (
      <ChoiceFilter
        field={field}
        chosen={criteria.only.get(field.id) ?? []}
        onChange={(chosen) => change({ criteria: { ...criteria, only: new Map(criteria.only).set(field.id, chosen) } })}
      />
    );

  const small = { size: 'compact-sm', variant: 'light' };
  const isListed = qualification !== undefined && total !== undefined;
  return (
    <Page
      title={saved?.name ?? schema.name}
      trail={saved && [{ label: schema.name, to: paths.list(schema.name) }]}
      beside={list.edited && <Badge color="gray">Edited</Badge>}
      actions={
        <ListActions
          list={list}
          onModifyAll={mayModify && isListed && total > 0 ? () => modify(allEntries) : undefined}
        />
      }
      width="fill"
    >
      <SearchForm list={list} onRepeat={reload} />
      {qualification !== undefined && <MessageList messages={warnings ?? []} />}
      <div className={classes.results}>
        <Group gap="xs" mih={26}>
          <Text role="status" fw={500}>
            {isListed &&
              (selected > 0
                ? `${numberText(selected)} of ${numberText(total)} selected`
                : counted(total, 'entry', 'entries'))}
          </Text>
          {selected === 0 ? (
            <>
              <CriteriaPills list={list} />
              <Group gap={0} ml="auto">
                <SavedSearchMenu list={list} />
                <Arrangement list={list} />
              </Group>
            </>
          ) : (
            <>
              {mayModify && (
                <Button {...small} onClick={() => modify(selection)}>
                  Modify
                </Button>
              )}
              {rights.canDelete && (
                <Button {...small} color="red" onClick={remove}>
                  Delete
                </Button>
              )}
              <Button {...small} variant="subtle" color="gray" onClick={() => setSelection(noEntries)}>
                Deselect
              </Button>
            </>
          )}
        </Group>
        {qualification === undefined ? (
          <Empty icon={IconAlertCircle} color="red" title="This search has a fault">
            {list.fieldFaults.map(({ text }) => text).join('\n') || 'Correct the query, and search again.'}
          </Empty>
        ) : (
          <EntryTable
            ref={table}
            {...{ schema, qualification, filterFor }}
            columns={list.columns}
            sort={list.sort}
            orderByWeight={list.orderByWeight}
            onWarnings={setWarnings}
            onSort={(sort) => change({ sort })}
            onColumns={(columns) => change({ columns })}
            selection={mayModify || rights.canDelete ? selection : undefined}
            onSelect={setSelection}
            onTotal={setTotal}
            empty={<NoMatches list={list} />}
          />
        )}
      </div>
    </Page>
  );
}
