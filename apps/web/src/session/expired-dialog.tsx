import { Button, Modal, Stack, Text } from '@mantine/core';
import { showFailure } from '../ui/messages.js';
import { LoginForm } from './login-form.js';
import { logOut, useIdentity } from './session.js';

export const ExpiredDialog = () => (
  <Modal
    opened
    onClose={() => undefined}
    withCloseButton={false}
    title="Your login has expired"
    size="sm"
    zIndex={1000}
    overlayProps={{ blur: 12 }}
  >
    <Stack>
      <Text c="dimmed">Log in again to go on where you are. What you have typed is still there.</Text>
      <LoginForm as={useIdentity().user.login} />
      <Button variant="subtle" onClick={() => void logOut().catch(showFailure)}>
        Use another account
      </Button>
    </Stack>
  </Modal>
);
