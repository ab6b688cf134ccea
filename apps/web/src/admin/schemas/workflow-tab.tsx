import { Stack, Title } from '@mantine/core';
import type { Schema } from '@redress/model';
import { FieldUses } from '../insight/field-uses.js';
import { WorkflowMap } from '../insight/workflow-map.js';

export default function WorkflowTab({ schema }: { schema: Schema }) {
  return (
    <Stack gap="sm">
      <WorkflowMap schema={schema} />
      <Title order={2} mt="md">
        Where fields are used
      </Title>
      <FieldUses schema={schema} />
    </Stack>
  );
}
