import { Code, Group } from '@mantine/core';
import { useClipboard } from '@mantine/hooks';
import { IconCheck, IconCopy } from '@tabler/icons-react';
import { ToolButton } from './tool-button.js';

/** Lines for a shell or a configuration file. `label` says what they are. */
export function Copyable({ label, text }: { label: string; text: string }) {
  const { copy, copied, error } = useClipboard();
  const state = error ? 'The browser does not let this page copy' : copied ? 'Copied' : `Copy ${label}`;
  return (
    <Group gap={4} wrap="nowrap" align="start">
      <Code block flex={1} miw={0} tabIndex={0} role="group" aria-label={label}>
        {text}
      </Code>
      <ToolButton label={state} icon={copied ? IconCheck : IconCopy} onClick={() => copy(text)} />
    </Group>
  );
}
