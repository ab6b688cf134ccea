import { ActionIcon, Anchor, Badge, Group, Text, Tooltip } from '@mantine/core';
import type { Notification } from '@redress/model';
import { IconCheck } from '@tabler/icons-react';
import { Fragment } from 'react';
import { Link } from 'wouter';
import { Time } from '../ui/wording.js';
import classes from './inbox-item.module.css';
import { bodyOf, entryPathOf, markRead, titleOf } from './inbox.js';

export function InboxItem({ notification }: { notification: Notification }) {
  const { id, acknowledged, time, sender, schema, entryId, priority, fields } = notification;
  const [title, body, to] = [titleOf(notification), bodyOf(notification), entryPathOf(notification)];
  const read = () => acknowledged || markRead({ ids: [id] });
  const weight = acknowledged ? 500 : 650;
  const source = [sender && `From ${sender}`, schema, entryId].filter(Boolean);

  return (
    <li className={classes.item} data-unread={!acknowledged || undefined}>
      <div className={classes.content}>
        <Group gap="xs">
          {to ? (
            <Anchor component={Link} href={to} c="inherit" fw={weight} onClick={read}>
              {title}
            </Anchor>
          ) : (
            <Text fw={weight}>{title}</Text>
          )}
          {priority > 0 && <Badge color="gray">Priority {priority}</Badge>}
        </Group>
        {body && <Text className="verbatim">{body}</Text>}
        {fields.length > 0 && (
          <dl className={classes.fields}>
            {fields.map((field) => (
              <Fragment key={field.id}>
                <dt>{field.name}</dt>
                <dd className="verbatim">{field.text}</dd>
              </Fragment>
            ))}
          </dl>
        )}
        <Text size="xs" c="dimmed" mt={4}>
          <Time seconds={time} />
          {source.map((part) => ` · ${part}`)}
        </Text>
      </div>
      {!acknowledged && (
        <Tooltip label="Mark as read">
          <ActionIcon aria-label={`Mark as read: ${title}`} onClick={read}>
            <IconCheck size={16} />
          </ActionIcon>
        </Tooltip>
      )}
    </li>
  );
}
