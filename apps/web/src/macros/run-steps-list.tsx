import { Anchor, Group, Loader, Progress, Stack, Text, ThemeIcon } from '@mantine/core';
import { resultText, stepTitle, type MacroStep, type StepResult } from '@redress/workflow';
import { IconCheck, IconX } from '@tabler/icons-react';
import { Link } from 'wouter';
import { numberText } from '../ui/wording.js';
import { pathOf } from './result-paths.js';

export interface RunProgress {
  readonly results: readonly StepResult[];
  /** The step that is running, or that has failed. */
  readonly at?: number;
  readonly entries?: { readonly done: number; readonly of: number };
  readonly hasFailed?: boolean;
}

/** Whoever is asked to run a macro can see what it will write. */
function particularsOf(step: MacroStep): string {
  const listed = (values: readonly { field: string; text: string }[]) => values.map((it) => `${it.field} = ${it.text}`);
  if (step.kind === 'report') return step.groupings.map(({ field }) => `By ${field}`).join(', ');
  if (step.kind === 'query')
    return [step.qualification, ...listed(step.example)].filter(Boolean).join(', ') || 'All entries';
  return [...(step.kind === 'modify' ? [`Entry ${step.entryId}`] : []), ...listed(step.values)].join(', ');
}

function Mark({ at, progress }: { at: number; progress: RunProgress }) {
  const isCurrent = progress.at === at;
  if (isCurrent && !progress.hasFailed) return <Loader size={22} flex="none" />;
  const [color, sign] = isCurrent
    ? ['red', <IconX key="sign" size={14} aria-label="Failed" />]
    : progress.results[at]
      ? ['green', <IconCheck key="sign" size={14} aria-label="Done" />]
      : ['gray', at + 1];
  return (
    <ThemeIcon variant="light" color={color} size={22} radius="xl" fz="xs">
      {sign}
    </ThemeIcon>
  );
}

interface Props {
  readonly steps: readonly MacroStep[];
  readonly progress: RunProgress;
  /** Given once the results can be opened. */
  readonly onLeave?: () => void;
}

export const RunStepsList = ({ steps, progress, onLeave }: Props) => (
  <Stack component="ol" gap="xs" m={0} p={0} aria-label="Steps">
    {steps.map((step, at) => {
      const result = progress.results[at];
      const path = result && onLeave && pathOf(result);
      const entries = progress.at === at && !progress.hasFailed ? progress.entries : undefined;
      return (
        <Group component="li" key={at} gap="sm" wrap="nowrap" align="flex-start">
          <Mark at={at} progress={progress} />
          <Stack gap={2} flex={1} miw={0}>
            <Text fw={500}>{stepTitle(step)}</Text>
            <Text size="xs" c="dimmed" className="verbatim">
              {result ? resultText(result) : particularsOf(step)}
            </Text>
            {entries && (
              <Progress
                value={(100 * entries.done) / entries.of}
                aria-label={`${numberText(entries.done)} of ${numberText(entries.of)} entries`}
              />
            )}
          </Stack>
          {path && (
            <Anchor component={Link} href={path} onClick={onLeave} aria-label={`Open the result of step ${at + 1}`}>
              Open
            </Anchor>
          )}
        </Group>
      );
    })}
  </Stack>
);
