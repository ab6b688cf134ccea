import { Button, Group, Stack, Text } from '@mantine/core';
import type { Settings } from '@redress/model';
import { IconDeviceFloppy } from '@tabler/icons-react';
import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { calls } from '../../server/calls.js';
import { refresh, useCall } from '../../server/queries.js';
import { useCommands } from '../../shell/commands.js';
import { useLeaveGuard } from '../../ui/leave-guard.js';
import { messagesOf, Refused, showDone, showMessages } from '../../ui/messages.js';
import { Loaded } from '../../ui/states.js';
import { Frame } from '../../ui/frame.js';
import type { SettingGroup } from './setting-groups.js';
import { SettingRow } from './setting-row.js';
import classes from './settings-form.module.css';

/** Those of `edits` that differ from `base`. */
function differing(edits: Partial<Settings>, base: Partial<Settings>): Partial<Settings> {
  const known = new Map(Object.entries(base));
  return Object.fromEntries(Object.entries(edits).filter(([key, it]) => String(it) !== String(known.get(key))));
}

function Form({ groups, stored }: { groups: readonly SettingGroup[]; stored: Settings }) {
  const [edits, setEdits] = useState<Partial<Settings>>({});
  const changes = differing(edits, stored);
  const dirty = Object.keys(changes).length > 0;

  const save = useMutation({
    mutationFn: (sent: Partial<Settings>) => calls.setSettings({ changes: sent }),
    async onSuccess({ messages }, sent) {
      await refresh();
      setEdits((now) => differing(now, sent));
      showDone('Saved the settings.');
      showMessages(messages);
    },
  });
  const run = () => dirty && !save.isPending && save.mutate(changes);
  const faults = save.error && dirty ? messagesOf(save.error) : [];
  useLeaveGuard(dirty);
  useCommands([{ label: 'Save the settings', icon: IconDeviceFloppy, keys: 'mod+S', run }]);

  function discard(): void {
    setEdits({});
    save.reset();
  }

  return (
    <Stack>
      {groups.map(({ title, description, settings }) => (
        <Frame key={title} title={title} description={description}>
          {settings.map((setting) => (
            <SettingRow
              key={setting.key}
              setting={setting}
              values={{ ...stored, ...edits }}
              error={faults.find(({ field }) => field === setting.key)?.text}
              onChange={(more) => setEdits((now) => ({ ...now, ...more }))}
            />
          ))}
        </Frame>
      ))}
      {dirty && (
        <Stack gap="xs" className={classes.bar}>
          <Refused error={save.error} />
          <Group gap="xs">
            <Text fw={500} mr="auto" role="status">
              Not saved yet
            </Text>
            <Button variant="default" onClick={discard}>
              Discard
            </Button>
            <Button loading={save.isPending} onClick={run}>
              Save
            </Button>
          </Group>
        </Stack>
      )}
    </Stack>
  );
}

/** Only what was changed is saved, so what another administrator sets meanwhile stays. */
export const SettingsForm = ({ groups }: { groups: readonly SettingGroup[] }) => (
  <Loaded query={useCall('getSettings', {})}>{({ settings }) => <Form groups={groups} stored={settings} />}</Loaded>
);
