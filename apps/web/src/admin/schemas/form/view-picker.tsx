import { ActionIcon, Group, Menu, NativeSelect } from '@mantine/core';
import { defaultViewOf, withDefaultView } from '@redress/forms';
import { quote, refusal, type View } from '@redress/model';
import { IconCopy, IconDots, IconPencil, IconStar, IconTrash } from '@tabler/icons-react';
import { freeName, viewsOf, withDefinition } from '../design/design.js';
import type { Designing } from '../design/use-design.js';
import { nextView, withCopiedView, withoutView, withViewRenamed } from '../design/views.js';
import { askForName } from '../../../ui/name-dialog.js';

interface ViewPickerProps extends Designing {
  readonly view: View;
  readonly onPick: (viewId: number) => void;
}

export function ViewPicker({ design, schema, change, view, onPick }: ViewPickerProps) {
  const views = viewsOf(design);
  const usual = defaultViewOf(schema) ?? views[0];
  const assertFree = (name: string, others: readonly View[]) => {
    if (others.some((it) => it.name === name))
      throw refusal('badDefinition', `There is already a view named ${quote(name)}.`);
  };

  const copy = () =>
    askForName({
      title: 'New view',
      description: `It starts as a copy of ${view.name}.`,
      name: freeName(views, 'View'),
      confirm: 'Add view',
      apply(name) {
        assertFree(name, views);
        const added = nextView(design, name);
        change((it) => withCopiedView(it, view.id, added));
        onPick(added.id);
      },
    });
  const rename = () =>
    askForName({
      title: 'Rename the view',
      name: view.name,
      confirm: 'Rename',
      apply(name) {
        assertFree(
          name,
          views.filter(({ id }) => id !== view.id),
        );
        change((it) => withViewRenamed(it, view.id, name));
      },
    });

  return (
    <Group gap={4} wrap="nowrap">
      <NativeSelect
        size="xs"
        aria-label="View"
        maw={300}
        data={views.map(({ id, name }) => ({
          value: String(id),
          label: `View: ${name}${id === usual?.id && views.length > 1 ? ' (default)' : ''}`,
        }))}
        value={String(view.id)}
        onChange={({ target }) => onPick(Number(target.value))}
      />
      <Menu position="bottom-start">
        <Menu.Target>
          <ActionIcon aria-label="Manage the views">
            <IconDots size={18} />
          </ActionIcon>
        </Menu.Target>
        <Menu.Dropdown>
          <Menu.Item leftSection={<IconCopy size={16} />} onClick={() => void copy()}>
            New view
          </Menu.Item>
          <Menu.Item leftSection={<IconPencil size={16} />} onClick={() => void rename()}>
            Rename this view
          </Menu.Item>
          <Menu.Item
            leftSection={<IconStar size={16} />}
            disabled={view.id === usual?.id}
            onClick={() => change((it) => withDefinition(it, { views: withDefaultView(views, view.id) }))}
          >
            Make it the default
          </Menu.Item>
          <Menu.Item
            color="red"
            leftSection={<IconTrash size={16} />}
            disabled={views.length < 2}
            onClick={() => change((it) => withoutView(it, view.id))}
          >
            Delete this view
          </Menu.Item>
        </Menu.Dropdown>
      </Menu>
    </Group>
  );
}
