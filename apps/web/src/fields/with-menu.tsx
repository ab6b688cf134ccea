import { ActionIcon, Combobox, Group, Text, useCombobox } from '@mantine/core';
import type { InputValues, MenuItem } from '@redress/model';
import { IconChevronDown, IconChevronLeft, IconChevronRight } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useEffect, useState, type KeyboardEvent, type ReactNode } from 'react';
import { calls } from '../server/calls.js';
import { messagesOf } from '../ui/messages.js';
import { numberText } from '../ui/wording.js';
import classes from './fields.module.css';
import type { KindProps } from './input-props.js';
import { menuChoices } from './menu-choices.js';

/** For the input that the menu belongs to. */
export interface MenuHandles {
  readonly rightSection: ReactNode;
  readonly onKeyDown: (event: KeyboardEvent) => void;
  readonly onClick: (() => void) | undefined;
}

interface WithMenuProps extends Pick<KindProps, 'schema' | 'label' | 'onMenuOpen'> {
  /** It gets the focus back. */
  readonly inputId: string;
  readonly menu: string;
  readonly opensOnClick: boolean;
  readonly onChoose: (value: string) => void;
  readonly children: (handles: MenuHandles) => ReactNode;
}

const mostShown = 200;
const back = 'back';

/** A menu is expanded each time it opens, since its items can depend on the form's values. */
export function WithMenu({
  schema,
  menu,
  label,
  inputId,
  opensOnClick,
  onMenuOpen,
  onChoose,
  children,
}: WithMenuProps) {
  const [search, setSearch] = useState('');
  const [path, setPath] = useState<readonly MenuItem[]>([]);
  const combobox = useCombobox({ onDropdownOpen: () => combobox.focusSearchInput() });
  const expansion = useMutation({
    mutationFn: (values: InputValues) => calls.expandMenu({ name: menu, schema: schema.name, values }),
  });
  const choices = menuChoices(expansion.data?.items ?? [], path, search);
  const { selectFirstOption } = combobox;
  useEffect(() => void selectFirstOption(), [selectFirstOption, expansion.data, path, search]);

  function show(submenus: readonly MenuItem[]) {
    setPath(submenus);
    setSearch('');
  }

  // A link on menu open can give the field another menu, so the expansion waits for the next drawing.
  const [asked, setAsked] = useState<InputValues>();
  const { mutate } = expansion;
  useEffect(() => asked && mutate(asked), [asked, mutate]);

  async function toggle() {
    if (combobox.dropdownOpened) {
      combobox.closeDropdown();
      return;
    }
    const values = onMenuOpen ? await onMenuOpen() : [];
    if (!values) return;
    show([]);
    setAsked(new Map(values));
    combobox.openDropdown();
  }

  function close() {
    combobox.closeDropdown();
    document.getElementById(inputId)?.focus();
  }

  function take(option: string) {
    const choice = choices[Number(option)];
    if (!choice) show(path.slice(0, -1));
    else if (choice.item.kind === 'submenu') show([...path, choice.item]);
    else {
      close();
      onChoose(choice.item.value);
    }
  }

  function navigate(event: KeyboardEvent) {
    if (event.key === 'Escape' || event.key === 'Tab') close();
    else if (search === '' && (event.key === 'ArrowLeft' || event.key === 'Backspace')) show(path.slice(0, -1));
  }

  const handles: MenuHandles = {
    rightSection: (
      <ActionIcon aria-label={`Menu of ${label}`} tabIndex={-1} size="sm" onClick={() => void toggle()}>
        <IconChevronDown size={16} />
      </ActionIcon>
    ),
    onClick: opensOnClick ? () => void toggle() : undefined,
    onKeyDown(event) {
      if (event.key !== 'ArrowDown' || !(event.altKey || event.target instanceof HTMLInputElement)) return;
      event.preventDefault();
      void toggle();
    },
  };
  const notices = [
    ...(expansion.error ? messagesOf(expansion.error) : (expansion.data?.messages ?? [])).map(({ text }) => text),
    ...(expansion.isPending ? ['Loading…'] : []),
    ...(expansion.isSuccess && choices.length === 0 ? [search ? 'Nothing matches' : 'This menu is empty'] : []),
    ...(choices.length > mostShown ? [`Search to reach the other ${numberText(choices.length - mostShown)}`] : []),
  ];

  return (
    <Combobox store={combobox} onOptionSubmit={take} keepMounted={false} position="bottom-start" shadow="md">
      <Combobox.DropdownTarget>
        <div>{children(handles)}</div>
      </Combobox.DropdownTarget>
      <Combobox.Dropdown miw={240}>
        <Combobox.Search
          aria-label="Search the menu"
          placeholder="Search"
          data-mantine-stop-propagation
          value={search}
          onChange={({ target }) => setSearch(target.value)}
          onKeyDown={navigate}
        />
        <Combobox.Options aria-label={label} className={classes.options}>
          {choices.slice(0, mostShown).map((choice, at) => (
            <Combobox.Option key={at} value={String(at)}>
              <Group justify="space-between" wrap="nowrap" gap="xs">
                {[...choice.path.slice(path.length), choice.item].map((it) => it.label).join(' › ')}
                {choice.item.kind === 'submenu' && <IconChevronRight size={14} />}
              </Group>
            </Combobox.Option>
          ))}
          {path.length > 0 && (
            <Combobox.Option value={back} className={classes.back}>
              <IconChevronLeft size={14} /> Back from {path.at(-1)?.label}
            </Combobox.Option>
          )}
        </Combobox.Options>
        {notices.map((text) => (
          <Text key={text} size="xs" c="dimmed" p="xs" role="status">
            {text}
          </Text>
        ))}
      </Combobox.Dropdown>
    </Combobox>
  );
}
