import {
  ActionIcon,
  Button,
  Group,
  Input,
  Menu,
  Paper,
  SimpleGrid,
  Stack,
  Text,
  Textarea,
  TextInput,
  ThemeIcon,
  Title,
} from '@mantine/core';
import {
  newStep,
  schemaAt,
  stepTitle,
  type Macro,
  type MacroFault,
  type MacroParameter,
  type MacroStep,
} from '@redress/workflow';
import { IconArrowDown, IconArrowUp, IconPlus, IconTrash } from '@tabler/icons-react';
import { RowList } from './row-list.js';
import { StepEditor } from './step-editor.js';

const stepKinds: readonly (readonly [MacroStep['kind'], string])[] = [
  ['query', 'Query'],
  ['submit', 'Submit an entry'],
  ['modify', 'Modify one entry'],
  ['modifyAll', "Modify all of the last query's matches"],
  ['report', "Report on the last query's matches"],
];

interface Props {
  readonly macro: Macro;
  readonly faults: readonly MacroFault[];
  readonly onChange: (macro: Macro) => void;
}

const faultText = (faults: readonly MacroFault[], part: MacroFault['part'], at: number) =>
  faults.flatMap((fault) => (fault.part === part && fault.at === at ? [fault.text] : [])).join(' ');

const captions = { name: 'Name', prompt: 'Question', default: 'Default' };

function Parameters({ macro, faults, onChange }: Props) {
  return (
    <RowList<MacroParameter>
      rows={macro.parameters}
      onChange={(parameters) => onChange({ ...macro, parameters })}
      blank={{ name: '' }}
      noun="parameter"
    >
      {(parameter, change, at) => (
        <SimpleGrid cols={{ base: 1, sm: 3 }} spacing="xs" verticalSpacing={4} flex={1}>
          {(['name', 'prompt', 'default'] as const).map((key) => (
            <TextInput
              key={key}
              aria-label={`${captions[key]} of parameter ${at + 1}`}
              leftSection={
                <Text size="xs" c="dimmed" w="100%" pl="sm" aria-hidden>
                  {captions[key]}
                </Text>
              }
              leftSectionWidth={72}
              leftSectionPointerEvents="none"
              value={parameter[key] ?? ''}
              error={key === 'name' && faultText(faults, 'parameters', at)}
              onChange={({ currentTarget: { value } }) =>
                change({ ...parameter, [key]: key === 'name' ? value : value || undefined })
              }
            />
          ))}
        </SimpleGrid>
      )}
    </RowList>
  );
}

function StepCard({ macro, faults, onChange, step, at }: Props & { step: MacroStep; at: number }) {
  const { steps, parameters } = macro;
  const setSteps = (next: readonly MacroStep[]) => onChange({ ...macro, steps: next });
  const move = (by: number) => setSteps(steps.toSpliced(at, 1).toSpliced(at + by, 0, step));
  const fault = faultText(faults, 'steps', at);
  return (
    <Paper withBorder p="md" component="section" aria-label={`Step ${at + 1}`}>
      <Stack gap="sm">
        <Group gap="xs" wrap="nowrap">
          <ThemeIcon variant="light" size={22} radius="xl" fz="xs">
            {at + 1}
          </ThemeIcon>
          <Title order={3} flex={1} className="verbatim">
            {stepTitle(step)}
          </Title>
          <Group gap={0} wrap="nowrap">
            <ActionIcon aria-label={`Move step ${at + 1} up`} disabled={at === 0} bg="none" onClick={() => move(-1)}>
              <IconArrowUp size={16} />
            </ActionIcon>
            <ActionIcon
              aria-label={`Move step ${at + 1} down`}
              disabled={at === steps.length - 1}
              bg="none"
              onClick={() => move(1)}
            >
              <IconArrowDown size={16} />
            </ActionIcon>
            <ActionIcon aria-label={`Remove step ${at + 1}`} onClick={() => setSteps(steps.toSpliced(at, 1))}>
              <IconTrash size={16} />
            </ActionIcon>
          </Group>
        </Group>
        {fault && <Input.Error role="alert">{fault}</Input.Error>}
        <StepEditor
          step={step}
          schemaName={schemaAt(steps, at) ?? ''}
          parameters={parameters}
          onChange={(changed, added) =>
            onChange({
              ...macro,
              steps: steps.with(at, changed),
              parameters: added ? [...parameters, added] : parameters,
            })
          }
        />
      </Stack>
    </Paper>
  );
}

export function MacroEditor(props: Props) {
  const { macro, onChange } = props;
  const { steps } = macro;
  const add = (kind: MacroStep['kind']) =>
    onChange({ ...macro, steps: [...steps, newStep(kind, schemaAt(steps, steps.length - 1))] });
  return (
    <Stack gap="lg">
      <Textarea
        label="Description"
        autosize
        value={macro.description}
        onChange={({ currentTarget }) => onChange({ ...macro, description: currentTarget.value })}
      />
      <Stack gap="xs">
        <div>
          <Title order={2}>Parameters</Title>
          <Text c="dimmed" size="xs">
            Asked for at each run. Write $name$ in a step where the answer belongs.
          </Text>
        </div>
        <Parameters {...props} />
      </Stack>
      <Stack gap="xs">
        <Title order={2}>Steps</Title>
        {steps.map((step, at) => (
          <StepCard key={at} {...props} step={step} at={at} />
        ))}
        <Menu position="bottom-start">
          <Menu.Target>
            <Button variant="default" leftSection={<IconPlus size={16} />} mr="auto">
              Add a step
            </Button>
          </Menu.Target>
          <Menu.Dropdown>
            {stepKinds.map(([kind, label]) => (
              <Menu.Item
                key={kind}
                disabled={!('schema' in newStep(kind)) && !steps.some((it) => it.kind === 'query')}
                onClick={() => add(kind)}
              >
                {label}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      </Stack>
    </Stack>
  );
}
