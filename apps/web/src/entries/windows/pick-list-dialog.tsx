import { Combobox, Modal, Text, TextInput, useCombobox } from '@mantine/core';
import type { PickList } from '@redress/workflow';
import { IconSearch } from '@tabler/icons-react';
import { useEffect, useState } from 'react';
import { numberText } from '../../ui/wording.js';

interface PickListDialogProps {
  readonly list: PickList;
  readonly onClose: (position: number | undefined) => void;
}

export function PickListDialog({ list: { schema, choices, more }, onClose }: PickListDialogProps) {
  const [search, setSearch] = useState('');
  const combobox = useCombobox({ opened: true });
  const shown = [...choices.entries()].filter(([, text]) => text.toLowerCase().includes(search.toLowerCase()));
  const { selectFirstOption } = combobox;
  useEffect(() => void selectFirstOption(), [selectFirstOption, search]);

  return (
    <Modal opened size="lg" title={schema ? `Pick from ${schema}` : 'Pick one'} onClose={() => onClose(undefined)}>
      <Combobox store={combobox} onOptionSubmit={(at) => onClose(Number(at))}>
        <Combobox.EventsTarget>
          <TextInput
            aria-label="Search the matches"
            placeholder="Search"
            data-autofocus
            leftSection={<IconSearch size={16} />}
            value={search}
            onFocus={selectFirstOption}
            onChange={({ target }) => setSearch(target.value)}
            onKeyDown={({ key }) => key === 'Escape' && onClose(undefined)}
          />
        </Combobox.EventsTarget>
        <Combobox.Options aria-label="Matches" mt="xs">
          {shown.map(([at, text]) => (
            <Combobox.Option key={at} value={String(at)}>
              {text}
            </Combobox.Option>
          ))}
        </Combobox.Options>
      </Combobox>
      {shown.length === 0 && (
        <Text c="dimmed" p="xs">
          Nothing matches
        </Text>
      )}
      {more && (
        <Text c="dimmed" size="xs" p="xs">
          Only the first {numberText(choices.length)} matches are listed.
        </Text>
      )}
    </Modal>
  );
}
