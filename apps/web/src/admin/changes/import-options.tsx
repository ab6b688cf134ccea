import { Alert, Button, Checkbox, Group, SimpleGrid, Stack, TagsInput, Text } from '@mantine/core';
import { messageNumbers, type ImportOptions, type Message } from '@redress/model';
import { IconAlertCircle, IconAlertTriangle } from '@tabler/icons-react';
import { usePageOf } from '../../ui/paging.js';

export type Options = Required<Pick<ImportOptions, 'overwrite' | 'skipUnresolved' | 'serverNames'>>;

interface OptionsProps {
  readonly options: Options;
  readonly onChange: (options: Options) => void;
}

export const OptionFields = ({ options, onChange }: OptionsProps) => (
  <SimpleGrid cols={{ base: 1, md: 3 }} spacing="lg" verticalSpacing="sm">
    <Checkbox
      label="Overwrite"
      description="Replace definitions that exist and differ. A schema keeps the fields that the file lacks."
      checked={options.overwrite}
      onChange={() => onChange({ ...options, overwrite: !options.overwrite })}
    />
    <Checkbox
      label="Skip unresolved"
      description="Leave out what needs a schema that is neither here nor in the files."
      checked={options.skipUnresolved}
      onChange={() => onChange({ ...options, skipUnresolved: !options.skipUnresolved })}
    />
    <TagsInput
      label="Server names that mean this install"
      placeholder="Type a name, then Enter"
      value={[...options.serverNames]}
      onChange={(serverNames) => onChange({ ...options, serverNames })}
    />
  </SimpleGrid>
);

const conflicts: readonly number[] = (
  [
    ...(['needsOverwrite', 'schemaNameTaken', 'filterNameTaken', 'activeLinkNameTaken'] as const),
    ...(['escalationNameTaken', 'guideNameTaken', 'menuNameTaken', 'calendarNameTaken'] as const),
    ...(['adminExtensionNameTaken', 'peerNameTaken', 'mappingNameTaken'] as const),
    ...(['translationNameTaken', 'keptNameTaken'] as const),
  ] as const
).map((name) => messageNumbers[name]);

export const asksForOverwrite = ({ number }: Message): boolean => conflicts.includes(number);

const remedies = [
  { option: 'overwrite', label: 'Turn on overwrite', settles: asksForOverwrite },
  {
    option: 'skipUnresolved',
    label: 'Skip what is unresolved',
    settles: ({ number }: Message) => number === messageNumbers.noSuchSchema,
  },
] as const;

/** What the server said of an import, which can be thousands of lines, with the options that would settle it. */
export function ImportMessages({ messages, options, onChange }: OptionsProps & { messages: readonly Message[] }) {
  const { shown, pager } = usePageOf(messages, '', 8);
  if (messages.length === 0) return null;
  const isRefused = messages.some(({ type }) => type === 'error');
  const offered = remedies.filter(({ option, settles }) => !options[option] && messages.some(settles));
  return (
    <Alert
      color={isRefused ? 'red' : 'yellow'}
      icon={isRefused ? <IconAlertCircle size={18} /> : <IconAlertTriangle size={18} />}
      title={isRefused && 'The import is refused, and nothing has changed'}
      py="sm"
    >
      <Stack gap={6}>
        {shown.map(({ text, number }, at) => (
          <Text key={at} className="verbatim">
            {text} ({number})
          </Text>
        ))}
        {pager}
        {offered.length > 0 && (
          <Group gap="xs" mt={4}>
            {offered.map(({ option, label }) => (
              <Button key={option} variant="default" size="xs" onClick={() => onChange({ ...options, [option]: true })}>
                {label}
              </Button>
            ))}
          </Group>
        )}
      </Stack>
    </Alert>
  );
}
