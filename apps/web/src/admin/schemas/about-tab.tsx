import { Stack, Title } from '@mantine/core';
import { printQualification } from '@redress/language';
import type { Draft, Join } from '@redress/model';
import { useSchema } from '../../server/definitions.js';
import { Loaded } from '../../ui/states.js';
import { DescribedFields } from '../described-fields.js';
import { joinCondition, withCondition, withDefinition } from './design/design.js';
import type { Designing } from './design/use-design.js';
import { JoinCondition, joinScope } from './join-condition.js';

function JoinInputs({ design, change, join }: Designing & { join: Join }) {
  const [first, second] = [useSchema(join.primary), useSchema(join.secondary)];
  return (
    <Stack gap="sm">
      <Title order={2}>
        {join.primary}, joined with {join.secondary}
      </Title>
      <Loaded query={first}>
        {(primary) => (
          <Loaded query={second}>
            {(secondary) => (
              <JoinCondition
                primary={primary}
                secondary={secondary}
                text={
                  design.conditions.get(joinCondition) ??
                  printQualification(join.qualification, joinScope(primary, secondary))
                }
                outer={join.outer}
                onText={(text) => change((it) => withCondition(it, joinCondition, text), 'join')}
                onOuter={(outer) => change((it) => withDefinition(it, { shape: { ...join, outer } }))}
              />
            )}
          </Loaded>
        )}
      </Loaded>
    </Stack>
  );
}

export function AboutTab(designing: Designing) {
  const { design, change } = designing;
  const { name, helpText, owner, shape } = design.definition;
  const describe = ({ changeNote, ...described }: Draft) =>
    change(
      (it) => ({ ...withDefinition(it, described), changeNote: changeNote ?? it.changeNote }),
      `about ${Object.keys(described).join()}`,
    );
  return (
    <Stack gap="xl" maw={680}>
      {shape.kind === 'join' && <JoinInputs {...designing} join={shape} />}
      <DescribedFields
        value={{ name, helpText, owner, changeNote: design.changeNote }}
        stored={design.stored.definition}
        onChange={describe}
      />
    </Stack>
  );
}
