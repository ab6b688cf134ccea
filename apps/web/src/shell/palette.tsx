import { Combobox, Group, Input, Kbd, Loader, Modal, Text, useCombobox } from '@mantine/core';
import { IconSearch } from '@tabler/icons-react';
import { useEffect, useEffectEvent, useState } from 'react';
import { ExtractLine } from '../search/extract-line.js';
import { keyNames } from './key-names.js';
import { useChoices, useHitChoices, type Choice } from './palette-choices.js';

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
  const { hits, remark, isBehind } = useHitChoices(typed);
  const places = useChoices(typed).slice(0, mostShown);
  const choices = [...places, ...hits];
  const groups = [...new Set(choices.map(({ group }) => group))];
  const hasHits = hits.length > 0;
  const combobox = useCombobox({ opened: true });
  const selectFirst = useEffectEvent(() => void combobox.selectFirstOption());
  useEffect(() => {
    // The dialog draws its content a moment after it is mounted.
    const frame = requestAnimationFrame(() => selectFirst());
    return () => cancelAnimationFrame(frame);
    // Hits that come late leave the selection where the user has put it.
  }, [typed, places.length, hasHits]);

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
              aria-label="Words, command, page or entry id"
              placeholder="Type words, a command, a page or an entry id"
              variant="unstyled"
              size="lg"
              leftSection={isBehind ? <Loader size={16} aria-hidden /> : <IconSearch size={18} />}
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
                        {choice.extract && (
                          <Text size="xs" lineClamp={2} ml={29}>
                            <ExtractLine extract={choice.extract} />
                          </Text>
                        )}
                      </Combobox.Option>
                    ),
                )}
              </Combobox.Group>
            ))}
          </Combobox.Options>
          <div role="status" aria-busy={isBehind}>
            {(remark || choices.length === 0) && (
              <Text c="dimmed" ta="center" px="md" pb="md" pt={4} className="verbatim">
                {remark || 'Nothing matches'}
              </Text>
            )}
          </div>
        </Combobox>
      </Modal.Content>
    </Modal.Root>
  );
}
