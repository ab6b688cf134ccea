import { Combobox, Group, Input, Kbd, Modal, Text, useCombobox } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { keyNames } from './key-names.js';
import { useChoices, type Choice } from './palette-choices.js';

const mostShown = 60;

const Line = ({ choice: { icon: Icon, label, detail, keys } }: { choice: Choice }) => (
  <Group gap="sm" wrap="nowrap">
    {Icon ? <Icon size={17} /> : <span style={{ width: 17 }} />}
    <Text truncate>{label}</Text>
    <Text size="xs" opacity={0.85} truncate ml="auto" flex="0 4 auto">
      {detail}
    </Text>
    {keys && <Kbd size="xs">{keyNames(keys)}</Kbd>}
  </Group>
);

export default function Palette({ onClose }: { onClose: () => void }) {
  const [typed, setTyped] = useState('');
  const choices = useChoices(typed).slice(0, mostShown);
  const groups = [...new Set(choices.map(({ group }) => group))];
  const combobox = useCombobox({ opened: true });
  const selectFirst = useEffectEvent(() => void combobox.selectFirstOption());
  useEffect(() => {
    // The dialog draws its content a moment after it is mounted.
    const frame = requestAnimationFrame(() => selectFirst());
    return () => cancelAnimationFrame(frame);
  }, [typed, choices.length]);

  function choose(at: string | number) {
    onClose();
    void choices[Number(at)]?.run();
  }

  return (
    <Modal.Root opened onClose={onClose} size={580} padding={0} yOffset="12vh">
      <Modal.Overlay />
      <Modal.Content aria-label="Command palette">
        <Combobox store={combobox} onOptionSubmit={choose}>
          <Combobox.EventsTarget withExpandedAttribute>
            <Input
              data-autofocus
              role="combobox"
              aria-label="Command, page or entry id"
              placeholder="Type a command, a page or an entry id"
              variant="unstyled"
              size="lg"
              leftSection={<IconSearch size={18} />}
              style={{ borderBottom: '1px solid var(--line)' }}
              value={typed}
              onChange={({ target }) => setTyped(target.value)}
              onKeyDown={({ key }) => key === 'Escape' && onClose()}
            />
          </Combobox.EventsTarget>
          <Combobox.Options aria-label="Choices" p={6} mah="55vh" style={{ overflowY: 'auto' }}>
            {groups.map((name) => (
              <Combobox.Group key={name} label={name}>
                {choices.map(
                  (choice, at) =>
                    choice.group === name && (
                      <Combobox.Option key={at} value={String(at)} px={10} py={7}>
                        <Line choice={choice} />
                      </Combobox.Option>
                    ),
                )}
              </Combobox.Group>
            ))}
          </Combobox.Options>
          {choices.length === 0 && (
            <Text c="dimmed" ta="center" pb="lg" pt="sm" role="status">
              Nothing matches
            </Text>
          )}
        </Combobox>
      </Modal.Content>
    </Modal.Root>
  );
}
