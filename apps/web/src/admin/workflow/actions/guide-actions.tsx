import { Autocomplete, Text } from '@mantine/core';
import { useDefinitions } from '../definition-calls.js';
import { DefinitionLink } from '../../definition-link.js';
import { DefinitionPicker } from '../inputs/plain-inputs.js';
import type { ActionProps } from './action-kinds.js';

export const CallGuideEditor = ({ action, onChange, place }: ActionProps<'callGuide'>) => (
  <>
    <DefinitionPicker
      kind="guide"
      label="Guide"
      only={({ type }) => (type === 'activeLink') === (place.kind === 'activeLink')}
      value={action.guide}
      onChange={(guide) => onChange({ ...action, guide: guide ?? '' })}
    />
    {action.guide && (
      <Text size="xs" c="dimmed">
        Open <DefinitionLink kind="guide" name={action.guide} size="xs" underline="always" />
      </Text>
    )}
  </>
);

export function GotoLabelEditor({ action, onChange, place }: ActionProps<'gotoLabel'>) {
  const guides = (useDefinitions('guide').data ?? []).filter(({ type }) => type === place.kind);
  const labels = guides.flatMap(({ steps }) => steps.filter(({ kind }) => kind === 'label').map(({ name }) => name));
  return (
    <Autocomplete
      label="Label"
      description="A label in the guide that is running."
      limit={50}
      data={[...new Set(labels)]}
      value={action.label}
      onChange={(label) => onChange({ ...action, label })}
    />
  );
}
