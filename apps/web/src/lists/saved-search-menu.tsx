import { Button, Menu } from '@mantine/core';
import { quote } from '@redress/model';
import {
  IconArrowBackUp,
  IconBookmark,
  IconBookmarkPlus,
  IconChevronDown,
  IconDeviceFloppy,
  IconPencil,
  IconTrash,
} from '@tabler/icons-react';
import { useLocation } from 'wouter';
import { paths } from '../paths.js';
import { calls } from '../server/calls.js';
import { refresh } from '../server/queries.js';
import { useIdentity } from '../session/session.js';
import { useCommands, type Command } from '../shell/commands.js';
import { ask, confirmed } from '../ui/dialogs.js';
import { showDone, showFailure } from '../ui/messages.js';
import { usePageQuery } from '../ui/page-query.js';
import { criteriaText } from './criteria.js';
import type { ListState } from './list-state.js';
import { SavedSearchDialog, type Naming } from './saved-search-dialog.js';
import { isOwn, pathOf, type SavedSearch, type SearchContent } from './saved-searches.js';

/** Saves the list as a search, and changes the saved search that is open. */
export function SavedSearchMenu({ list }: { list: ListState }) {
  const { saved, edited, qualification, columns, sort } = list;
  const [schema, mayShare] = [list.schema.name, list.rights.administers];
  const { user, administrator } = useIdentity();
  const [query, [, navigate]] = [usePageQuery().params, useLocation()];
  const shown = { query: qualification ?? '', columns, sort, typed: criteriaText(list.criteria) };

  async function store({ name, groups }: Naming, { query, columns, sort, typed }: SearchContent, version: number) {
    const content = JSON.stringify({ query, columns, sort, typed });
    await calls.saveItem({ item: { kind: 'search', schema, name, content, groups: mayShare ? groups : [] }, version });
  }

  /** `andThen` runs once the page has moved on, so that its URL never names a search that is gone. */
  async function goTo(address: Record<string, string>, andThen?: () => Promise<unknown>) {
    await refresh('listSavedItems');
    navigate(paths.list(schema, address), { replace: true });
    await andThen?.().then(() => refresh('listSavedItems'));
  }

  const naming = (title: string, initial: Naming, save: (naming: Naming) => Promise<void>) =>
    ask<undefined>((close) => (
      <SavedSearchDialog {...{ title, initial, mayShare, save }} onClose={() => close(undefined)} />
    ));

  const saveAsNew = () =>
    naming('Save this search', { name: '', groups: [] }, async (named) => {
      await store(named, shown, 0);
      await goTo({ saved: named.name });
    });

  async function update(search: SavedSearch) {
    await store(search, shown, search.version);
    await goTo({ saved: search.name });
    showDone(`Saved ${quote(search.name)}.`);
  }

  const discard = ({ name, owner }: SavedSearch) => calls.deleteSavedItem({ kind: 'search', schema, name, owner });

  const renaming = mayShare ? 'Rename or share' : 'Rename';
  const rename = (search: SavedSearch) =>
    naming(renaming, search, async (named) => {
      const isRenamed = named.name !== search.name;
      await store(named, search, isRenamed ? 0 : search.version);
      await goTo({ ...Object.fromEntries(query), saved: named.name }, isRenamed ? () => discard(search) : undefined);
    });

  async function remove(search: SavedSearch) {
    const others = search.groups.length > 0 ? ' Those it is shared with lose it too.' : '';
    const text = `${quote(search.name)} will be deleted. No entry is.${others}`;
    if (!(await confirmed({ title: 'Delete this saved search?', text, confirm: 'Delete', danger: true }))) return;
    await discard(search);
    navigate(paths.list(schema), { replace: true });
    await refresh('listSavedItems');
  }

  const failing = (thrown: unknown) => {
    showFailure(thrown);
    return refresh('listSavedItems');
  };
  const maySave = qualification !== undefined && !user.guest;
  const own = saved && isOwn(saved) ? saved : undefined;
  const offered: (Command | false | undefined)[] = [
    maySave &&
      own &&
      edited && { label: 'Save changes', icon: IconDeviceFloppy, keys: 'mod+S', run: () => update(own).catch(failing) },
    maySave && {
      label: saved ? 'Save as a new search' : 'Save search',
      icon: IconBookmarkPlus,
      keys: own ? undefined : 'mod+S',
      run: saveAsNew,
    },
    saved && edited && { label: 'Discard changes', icon: IconArrowBackUp, run: () => navigate(pathOf(saved)) },
    own && { label: renaming, icon: IconPencil, run: () => rename(own) },
    saved &&
      (own ?? administrator) && {
        label: 'Delete saved search',
        icon: IconTrash,
        run: () => remove(saved).catch(failing),
      },
  ];
  useCommands(offered);

  const commands = offered.filter((command) => typeof command === 'object');
  const look = {
    variant: 'subtle',
    color: 'gray',
    size: 'compact-sm',
    fz: 'xs',
    leftSection: <IconBookmark size={16} />,
  };
  if (commands.length === 0) return null;
  if (!saved) {
    return (
      <Button {...look} onClick={() => void saveAsNew()}>
        Save search
      </Button>
    );
  }
  return (
    <Menu position="bottom-end">
      <Menu.Target>
        <Button {...look} rightSection={<IconChevronDown size={14} />}>
          Saved search
        </Button>
      </Menu.Target>
      <Menu.Dropdown>
        {commands.map(({ label, icon: Icon, run }) => (
          <Menu.Item key={label} leftSection={Icon && <Icon size={16} />} onClick={() => void run()}>
            {label}
          </Menu.Item>
        ))}
      </Menu.Dropdown>
    </Menu>
  );
}
