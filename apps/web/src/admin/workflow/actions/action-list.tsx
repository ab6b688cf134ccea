import { Button, Menu, Stack, Text, Title } from '@mantine/core';
import { limits } from '@redress/model';
import { IconPlus } from '@tabler/icons-react';
import { useIdentity } from '../../../session/session.js';
import { RowList } from '../inputs/row-list.js';
import { actionLabels } from '../wording.js';
import { ActionEditor } from './action-editor.js';
import { offersFor, type Place, type WrittenAction } from './action-kinds.js';
import classes from './action-list.module.css';

interface ActionListProps {
  /** `action` or `else action`. */
  readonly noun: string;
  readonly place: Place;
  readonly value: readonly WrittenAction[];
  readonly onChange: (value: WrittenAction[]) => void;
}

export function ActionList({ noun, place, value, onChange }: ActionListProps) {
  const { administrator } = useIdentity();
  const adder = (add: (action: WrittenAction) => void) =>
    value.length >= limits.actions ? (
      <Text c="dimmed">A branch has at most {limits.actions} actions. A guide can hold more.</Text>
    ) : (
      <Menu position="bottom-start" returnFocus={false} hideDetached={false}>
        <Menu.Target>
          <Button variant="default" leftSection={<IconPlus size={16} />}>
            Add an {noun}
          </Button>
        </Menu.Target>
        <Menu.Dropdown className={classes.offers}>
          {offersFor(place.kind, administrator).map(({ group, blanks }) => (
            <div key={group} role="group" aria-label={group}>
              <Menu.Label aria-hidden>{group}</Menu.Label>
              {blanks.map((blank) => (
                <Menu.Item key={blank.kind} onClick={() => add(blank)}>
                  {actionLabels[blank.kind]}
                </Menu.Item>
              ))}
            </div>
          ))}
        </Menu.Dropdown>
      </Menu>
    );

  return (
    <RowList items={value} onChange={onChange} noun={noun} ordered adder={adder}>
      {({ item, at, name, change, controls }) => (
        <div role="group" aria-label={`${actionLabels[item.kind]}, ${name}`} className={classes.card}>
          <div className={classes.head}>
            <Text span c="dimmed" size="xs">
              {at + 1}
            </Text>
            <Title order={3} flex={1}>
              {actionLabels[item.kind]}
            </Title>
            {controls}
          </div>
          <Stack gap="sm" p="sm">
            <ActionEditor action={item} onChange={change} place={place} />
          </Stack>
        </div>
      )}
    </RowList>
  );
}
