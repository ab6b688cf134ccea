import { Button, PasswordInput, Stack, TextInput } from '@mantine/core';
import { useMutation } from '@tanstack/react-query';
import { useState, type SyntheticEvent } from 'react';
import { Refused } from '../ui/messages.js';
import { logIn } from './session.js';

/** With `as`, only that user can log in. */
export function LoginForm({ as }: { as?: string }) {
  const [login, setLogin] = useState(as ?? '');
  const [password, setPassword] = useState('');
  const attempt = useMutation({ mutationFn: logIn, gcTime: 0 });

  function submit(event: SyntheticEvent) {
    event.preventDefault();
    attempt.mutate({ login, password });
  }

  return (
    <Stack component="form" onSubmit={submit}>
      <TextInput
        label="Login name"
        autoComplete="username"
        autoCapitalize="none"
        required
        withAsterisk={false}
        autoFocus={!as}
        readOnly={Boolean(as)}
        value={login}
        onChange={({ target }) => setLogin(target.value)}
      />
      <PasswordInput
        label="Password"
        autoComplete="current-password"
        data-autofocus
        value={password}
        onChange={({ target }) => setPassword(target.value)}
      />
      <Refused error={attempt.error} />
      <Button type="submit" loading={attempt.isPending} mt={4}>
        Log in
      </Button>
    </Stack>
  );
}
