import { Alert, Stack, Text } from '@mantine/core';
import { notifications } from '@mantine/notifications';
import { error, Refusal, type Message, type MessageType } from '@redress/model';
import { IconAlertCircle, IconAlertTriangle, IconInfoCircle } from '@tabler/icons-react';

const looks = {
  error: { color: 'red', Icon: IconAlertCircle },
  warning: { color: 'yellow', Icon: IconAlertTriangle },
  note: { color: 'blue', Icon: IconInfoCircle },
} satisfies Record<MessageType, unknown>;

export const messagesOf = (thrown: unknown): readonly Message[] =>
  thrown instanceof Refusal
    ? thrown.messages
    : [error('internalError', thrown instanceof Error ? thrown.message : String(thrown))];

/** Remedy's administrators know messages by their numbers. */
const Numbered = ({ message: { text, number } }: { message: Message }) => (
  <span className="verbatim">
    {text}{' '}
    <Text span size="xs" opacity={0.85}>
      ({number})
    </Text>
  </span>
);

export function MessageList({ messages }: { messages: readonly Message[] }) {
  if (messages.length === 0) return null;
  return (
    <Stack gap="xs">
      {messages.map((message, at) => {
        const { color, Icon } = looks[message.type];
        return (
          <Alert key={at} color={color} icon={<Icon size={18} />} py="xs">
            <Numbered message={message} />
          </Alert>
        );
      })}
    </Stack>
  );
}

/** Why something failed, next to where it was tried. Nothing while `error` is null. */
export const Refused = ({ error }: { error: unknown }) => <MessageList messages={error ? messagesOf(error) : []} />;

/** In a corner of the window. An error stays until it is closed. */
export function showMessages(messages: readonly Message[]): void {
  for (const message of messages) {
    notifications.show({
      id: `${message.number} ${message.text}`,
      color: looks[message.type].color,
      message: <Numbered message={message} />,
      autoClose: message.type !== 'error' && 8000,
      withBorder: true,
    });
  }
}

export const showFailure = (thrown: unknown): void => showMessages(messagesOf(thrown));

export function showDone(message: string): void {
  notifications.show({ color: 'green', message, withBorder: true, role: 'status' });
}
