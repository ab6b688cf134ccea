import { Button, PasswordInput, SimpleGrid, Stack } from '@mantine/core';
import { useSetState } from '@mantine/hooks';
import { useMutation } from '@tanstack/react-query';
import type { ChangeEvent, SyntheticEvent } from 'react';
import { calls } from '../server/calls.js';
import { logIn } from '../session/session.js';
import { Refused, showDone } from '../ui/messages.js';
import { Panel } from '../ui/panel.js';

const blank = { currentPassword: '', newPassword: '', repeated: '' };

export function PasswordForm({ login }: { login: string }) {
  const [typed, setTyped] = useSetState(blank);
  const { currentPassword, newPassword, repeated } = typed;
  const change = useMutation({
    async mutationFn() {
      await calls.changePassword({ currentPassword, newPassword });
      // A session that began with the old password cannot be renewed.
      await logIn({ login, password: newPassword });
      setTyped(blank);
      showDone('Your password is changed.');
    },
  });

  function submit(event: SyntheticEvent) {
    event.preventDefault();
    if (repeated === newPassword) change.mutate();
  }

  const input = (name: keyof typeof blank) => ({
    value: typed[name],
    required: true,
    withAsterisk: false,
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => setTyped({ [name]: target.value }),
  });
  const differs = repeated !== '' && repeated !== newPassword;

  return (
    <Panel title="Password" description="A change logs you out everywhere else.">
      <Stack component="form" onSubmit={submit}>
        <SimpleGrid cols={{ base: 1, sm: 3 }}>
          <PasswordInput label="Current password" autoComplete="current-password" {...input('currentPassword')} />
          <PasswordInput label="New password" autoComplete="new-password" {...input('newPassword')} />
          <PasswordInput
            label="The new one again"
            autoComplete="new-password"
            error={differs && 'The two differ.'}
            {...input('repeated')}
          />
        </SimpleGrid>
        <Refused error={change.error} />
        <Button type="submit" variant="default" loading={change.isPending} style={{ alignSelf: 'start' }}>
          Change password
        </Button>
      </Stack>
    </Panel>
  );
}
