import { Center, Paper, Stack, Title } from '@mantine/core';
import logo from '../shell/logo.svg';
import { LoginForm } from './login-form.js';

export const LoginPage = () => (
  <Center component="main" mih="100dvh" p="md" bg="var(--surface-sunken)">
    <Stack w="100%" maw={380} align="center" mb="10vh">
      <img src={logo} alt="" width={44} height={44} />
      <Title order={1}>Log in to Redress</Title>
      <Paper withBorder shadow="xs" p="xl" w="100%" mt="xs">
        <LoginForm />
      </Paper>
    </Stack>
  </Center>
);
